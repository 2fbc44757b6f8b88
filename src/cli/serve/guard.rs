//! Admits only requests from the server's own page.
//!
//! Any web site can make a browser send requests to this computer, and so can its other users.
//! The token keeps both out. `Host` stops a site whose name has been pointed at this computer, and
//! `Origin` a site that has learnt the token.

use super::reply::Rejection;
use hyper::header::{HOST, HeaderValue, ORIGIN};
use hyper::{Request, StatusCode};
use std::io;
use std::net::SocketAddr;

/// Browsers leave this port out of `Host` and `Origin`.
const HTTP_PORT: u16 = 80;

pub struct Guard {
    socket: SocketAddr,
    token: String,
}

impl Guard {
    /// Each has a new token of 128 random bits.
    pub fn new(socket: SocketAddr) -> io::Result<Self> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes).map_err(|error| io::Error::other(error.to_string()))?;
        Ok(Self {
            socket,
            token: format!("{:032x}", u128::from_le_bytes(bytes)),
        })
    }

    /// The token is a folder, so that the page's relative addresses carry it.
    pub fn address(&self) -> String {
        format!("http://{}/{}/", self.socket, self.token)
    }

    /// The rest of the path after the token, if the request may be answered.
    pub fn admit<'a, Body>(&self, request: &'a Request<Body>) -> Result<&'a str, Rejection> {
        let forbidden = |why: &str| Rejection::new(StatusCode::FORBIDDEN, why);
        let headers = request.headers();

        let host = headers.get(HOST).map_or("", as_text);
        if !self.is_own_host(host) {
            return Err(forbidden("the request is addressed to another host"));
        }

        let is_own_origin = |origin| as_text(origin).strip_prefix("http://") == Some(host);
        if !headers.get_all(ORIGIN).iter().all(is_own_origin) {
            return Err(forbidden("the request comes from another site"));
        }

        let path = request.uri().path().trim_start_matches('/');
        match path.split_once('/') {
            Some((token, rest)) if self.is_own_token(token) => Ok(rest),
            _ => Err(forbidden(
                "open the whole address that `orthosolid serve` printed; it is new at each start",
            )),
        }
    }

    fn is_own_host(&self, host: &str) -> bool {
        let (name, port) = match host.split_once(':') {
            Some((name, port)) => (name, port.parse().ok()),
            None => (host, Some(HTTP_PORT)),
        };
        ["127.0.0.1", "localhost"].contains(&name) && port == Some(self.socket.port())
    }

    /// Looks at every byte, so that the time taken does not tell how much of a guess was right.
    fn is_own_token(&self, token: &str) -> bool {
        let pairs = token.bytes().zip(self.token.bytes());
        let difference = pairs.fold(0, |bits, (given, own)| bits | (given ^ own));
        token.len() == self.token.len() && difference == 0
    }
}

/// A header that is not text matches nothing.
fn as_text(value: &HeaderValue) -> &str {
    value.to_str().unwrap_or_default()
}
