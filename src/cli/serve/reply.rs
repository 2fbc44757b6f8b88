//! Responses. Each tells the browser to keep no copy, and to load nothing from elsewhere.

use http_body_util::Full;
use hyper::body::Bytes;
use hyper::{Response, StatusCode, header};

/// The report's markup, which the page shows, colours its key with `style` attributes.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; \
    connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub type Reply = Response<Full<Bytes>>;

pub fn ok(media_type: &'static str, body: impl Into<Bytes>) -> Reply {
    Response::builder()
        .header(header::CONTENT_TYPE, media_type)
        .header(header::CONTENT_SECURITY_POLICY, POLICY)
        .header(header::CACHE_CONTROL, "no-store")
        .header(header::REFERRER_POLICY, "same-origin")
        .header(header::X_CONTENT_TYPE_OPTIONS, "nosniff")
        .body(Full::new(body.into()))
        .expect("the headers are constants, and valid")
}

/// Why a request is not answered as asked.
#[derive(Debug)]
pub struct Rejection {
    status: StatusCode,
    why: String,
}

impl Rejection {
    pub fn new(status: StatusCode, why: impl Into<String>) -> Self {
        Self {
            status,
            why: why.into(),
        }
    }

    pub fn malformed(why: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, why)
    }

    pub fn into_reply(self) -> Reply {
        let mut reply = ok("text/plain; charset=utf-8", self.why);
        *reply.status_mut() = self.status;
        reply
    }
}
