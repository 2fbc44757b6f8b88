//! What the server answers: the page's three files, which are in the program, and two kinds of
//! work on an uploaded drawing.

use super::guard::Guard;
use super::reply::{self, Rejection, Reply};
use super::work::Order;
use crate::cli::job::STACK_BYTES;
use http_body_util::{BodyExt, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::{Method, Request, StatusCode};
use orthosolid::Cancel;
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::{Semaphore, oneshot};

const MOST_MEGABYTES: usize = 64;
/// An upload that stalls would otherwise keep its turn for ever.
const UPLOAD_TIME: Duration = Duration::from_secs(60);
/// Each conversion uses every core and holds its upload in memory. With one turn, a download would
/// wait for the next drawing's conversion.
const TURNS: usize = 2;

const PAGE: &str = include_str!("page/index.html");

const STYLE: &str = concat!(
    include_str!("../../api/report/page.css"),
    include_str!("page/page.css"),
);

const SCRIPT: &str = concat!(
    include_str!("../../api/report/drag.js"),
    include_str!("../../api/report/raster.js"),
    include_str!("../../api/report/viewer.js"),
    include_str!("../../api/report/sheet.js"),
    include_str!("page/elements.js"),
    include_str!("page/drawing.js"),
    include_str!("page/paper.js"),
    include_str!("page/questions.js"),
    include_str!("page/lines.js"),
    include_str!("page/views.js"),
    include_str!("page/settings.js"),
    include_str!("page/output.js"),
    include_str!("page/workspace.js"),
    include_str!("page/start.js"),
);

type Work = fn(&Order, &[u8]) -> Result<Reply, Rejection>;

pub struct Server {
    guard: Guard,
    turns: Arc<Semaphore>,
}

impl Server {
    pub fn new(guard: Guard) -> Self {
        Self {
            guard,
            turns: Arc::new(Semaphore::new(TURNS)),
        }
    }

    pub async fn answer(&self, request: Request<Incoming>) -> Reply {
        let reply = self.route(request).await;
        reply.unwrap_or_else(Rejection::into_reply)
    }

    async fn route(&self, request: Request<Incoming>) -> Result<Reply, Rejection> {
        match (request.method(), self.guard.admit(&request)?) {
            (&Method::GET, "") => Ok(reply::ok("text/html; charset=utf-8", PAGE)),
            (&Method::GET, "page.css") => Ok(reply::ok("text/css; charset=utf-8", STYLE)),
            (&Method::GET, "page.js") => Ok(reply::ok("text/javascript; charset=utf-8", SCRIPT)),
            (&Method::POST, "convert") => self.work_on(request, Order::convert).await,
            (&Method::POST, "export") => self.work_on(request, Order::export).await,
            _ => Err(Rejection::new(
                StatusCode::NOT_FOUND,
                "there is no such page",
            )),
        }
    }

    async fn work_on(&self, request: Request<Incoming>, work: Work) -> Result<Reply, Rejection> {
        let order = Order::parse(request.uri().query().unwrap_or_default())?;
        let turn = self.turns.clone().acquire_owned().await;
        let drawing = receive(request.into_body()).await?;

        // When the page hangs up, this future is dropped, and the conversion stops with it.
        let _on_hang_up = CancelOnDrop(order.cancel());
        let (sender, receiver) = oneshot::channel();
        let worker = std::thread::Builder::new().stack_size(STACK_BYTES);
        // A thread that cannot start, or that panics, drops the sender.
        _ = worker.spawn(move || {
            _ = sender.send(work(&order, &drawing));
            drop(turn);
        });

        receiver.await.unwrap_or_else(|_| {
            Err(Rejection::new(
                StatusCode::INTERNAL_SERVER_ERROR,
                "this is a fault in orthosolid: please report it with the drawing",
            ))
        })
    }
}

struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

async fn receive(body: Incoming) -> Result<Bytes, Rejection> {
    let most_bytes = MOST_MEGABYTES << 20;
    let too_large = || {
        let why = format!("the page takes drawings of up to {MOST_MEGABYTES} MB");
        Rejection::new(StatusCode::PAYLOAD_TOO_LARGE, why)
    };
    if body.size_hint().lower() > most_bytes as u64 {
        return Err(too_large());
    }

    match tokio::time::timeout(UPLOAD_TIME, Limited::new(body, most_bytes).collect()).await {
        Ok(Ok(whole)) => Ok(whole.to_bytes()),
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(too_large()),
        Ok(Err(_)) | Err(_) => Err(Rejection::malformed("the upload was cut off")),
    }
}
