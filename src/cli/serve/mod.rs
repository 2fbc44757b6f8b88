//! The `serve` command: a page, on this computer alone, to drop drawings on.
//!
//! The server keeps nothing. The page holds each drawing and the answers given about it, and sends
//! them with every request. No request names a file, and none is read or written.

mod guard;
mod identity;
mod reply;
mod routes;
mod work;

use super::terminal::{complain, note, say};
use guard::Guard;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use routes::Server;
use std::convert::Infallible;
use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

const USUAL_PORT: u16 = 8437;

/// The wait after a failure to accept, which mostly means that too many connections are open.
const PAUSE: Duration = Duration::from_millis(100);

#[derive(clap::Args)]
pub struct Arguments {
    /// The port to listen on, or 0 for any [default: 8437, or any if that is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Print the page's address, and open no browser
    #[arg(long)]
    no_open: bool,
}

/// Returns only if the server cannot start.
pub fn run(arguments: &Arguments) -> u8 {
    let Err(error) = serve(arguments);
    complain("cannot serve", error, "`--port 0` takes any free port");
    1
}

fn serve(arguments: &Arguments) -> io::Result<Infallible> {
    let listener = listen(arguments.port)?;
    let guard = Guard::new(listener.local_addr()?)?;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;

    let address = guard.address();
    say(&address);
    note("the page is at this address, for this computer alone; Ctrl-C stops the server");
    if !arguments.no_open && open::that_detached(&address).is_err() {
        note("no browser could be started: open the address in one");
    }
    runtime.block_on(accept_all(listener, Server::new(guard)))
}

fn listen(port: Option<u16>) -> io::Result<TcpListener> {
    let on = |port: u16| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    match port {
        Some(port) => on(port),
        None => on(USUAL_PORT).or_else(|_| on(0)),
    }
}

async fn accept_all(listener: TcpListener, server: Server) -> io::Result<Infallible> {
    listener.set_nonblocking(true)?;
    let listener = tokio::net::TcpListener::from_std(listener)?;
    let server = Arc::new(server);
    loop {
        match listener.accept().await {
            Ok((stream, _)) => _ = tokio::spawn(converse(stream, server.clone())),
            Err(_) => tokio::time::sleep(PAUSE).await,
        }
    }
}

async fn converse(stream: tokio::net::TcpStream, server: Arc<Server>) {
    let service = service_fn(|request| async { Ok::<_, Infallible>(server.answer(request).await) });
    // The timer ends connections that never finish their headers. A connection that breaks
    // concerns only its own client.
    _ = http1::Builder::new()
        .timer(TokioTimer::new())
        .serve_connection(TokioIo::new(stream), service)
        .await;
}
