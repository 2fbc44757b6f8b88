//! `orthosolid serve` over HTTP: whom it answers, what it accepts, and that it keeps nothing.
//! `browser/test_page.py` uses its page.

mod program;

use serde_json::Value;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Stdio};
use tempfile::TempDir;

/// `program` looks for fixtures here.
mod common {
    pub fn fixture(name: &str) -> String {
        format!("{}/fixtures/{name}.dxf", env!("CARGO_MANIFEST_DIR"))
    }
}

const UPLOAD_LIMIT: usize = 64 << 20;

/// Time enough for any machine.
const PATIENCE: &str = "flag=--time-limit=3600";

struct Server {
    process: Child,
    /// Its working folder, and its folder for temporary files.
    folder: TempDir,
    host: String,
    token: String,
}

struct Response {
    status: u16,
    head: String,
    body: Vec<u8>,
}

impl Response {
    fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into()
    }

    fn json(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.text());
        serde_json::from_slice(&self.body).unwrap()
    }
}

impl Server {
    fn start() -> Self {
        let folder = TempDir::new().unwrap();
        let mut process = program::command(&folder)
            .args(["serve", "--port", "0", "--no-open"])
            .env("TMPDIR", folder.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();

        let mut address = String::new();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        output.read_line(&mut address).unwrap();
        let parts: Vec<&str> = address.split('/').collect();
        Self {
            process,
            folder,
            host: parts[2].into(),
            token: parts[3].into(),
        }
    }

    /// `head` is the request's first line and its headers, each with its line end.
    fn send(&self, head: &str, body: &[u8]) -> Response {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        // A server that refuses may hang up before it has read everything.
        _ = stream.write_all(&[head.as_bytes(), b"Connection: close\r\n\r\n", body].concat());
        let mut bytes = Vec::new();
        _ = stream.read_to_end(&mut bytes);

        let end = bytes.windows(4).position(|four| four == b"\r\n\r\n");
        let (head, body) = bytes.split_at(end.expect("no response") + 4);
        let head = String::from_utf8_lossy(head).to_lowercase();
        Response {
            status: head[9..12].parse().unwrap(),
            head,
            body: body.into(),
        }
    }

    fn head(&self, method: &str, path: &str) -> String {
        let Self { token, host, .. } = self;
        format!("{method} /{token}/{path} HTTP/1.1\r\nHost: {host}\r\n")
    }

    fn get(&self, path: &str) -> Response {
        self.send(&self.head("GET", path), b"")
    }

    fn post(&self, path: &str, body: &[u8]) -> Response {
        let length = format!("Content-Length: {}\r\n", body.len());
        self.send(&(self.head("POST", path) + &length), body)
    }

    fn export(&self, drawing: &[u8], format: &str, identity: &Value) -> Response {
        let query = form_urlencoded::Serializer::new(String::new())
            .append_pair("format", format)
            .append_pair("solution", &identity.to_string())
            .finish();
        self.post(&format!("export?{query}&{PATIENCE}"), drawing)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

fn drawing(name: &str) -> Vec<u8> {
    std::fs::read(common::fixture(name)).unwrap()
}

#[test]
fn it_listens_on_the_loopback_address_with_a_new_token_each_time() {
    let first = Server::start();
    let second = Server::start();
    assert!(first.host.starts_with("127.0.0.1:"));
    assert_eq!(first.token.len(), 32);
    assert_ne!(first.token, second.token);
}

#[test]
fn a_port_that_is_taken_is_an_error_with_a_hint() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    let folder = TempDir::new().unwrap();
    let run = program::run_as_given(&folder, &["serve", "--no-open", "--port", &port]);
    assert_eq!(run.status, 1);
    assert!(run.stderr.contains("--port 0"), "{}", run.stderr);
}

#[test]
fn the_page_may_load_nothing_from_elsewhere_and_is_not_cached() {
    let server = Server::start();
    for path in ["", "page.css", "page.js"] {
        let response = server.get(path);
        assert_eq!(response.status, 200);
        assert!(response.head.contains("default-src 'none'"));
        assert!(response.head.contains("cache-control: no-store"));
        assert!(!response.head.contains("access-control-allow"));
    }
}

#[test]
fn nothing_is_answered_without_the_whole_token() {
    let server = Server::start();
    let Server { token, host, .. } = &server;
    let paths = [
        "/".to_string(),
        "//".to_string(),
        "/page.js".to_string(),
        "/convert".to_string(),
        format!("/{}/", &token[..31]),
        format!("/{token}0/"),
        format!("/{}/convert", "0".repeat(32)),
    ];
    for path in paths {
        for method in ["GET", "POST"] {
            let head = format!("{method} {path} HTTP/1.1\r\nHost: {host}\r\n");
            let response = server.send(&head, b"");
            assert_eq!(response.status, 403, "{method} {path}");
            assert!(!response.text().contains(token));
        }
    }
}

#[test]
fn only_its_own_host_name_is_answered() {
    let server = Server::start();
    let port = server.host.split_once(':').unwrap().1;
    let status = |header: String| {
        let head = format!("GET /{}/ HTTP/1.1\r\n{header}", server.token);
        server.send(&head, b"").status
    };
    assert_eq!(status(format!("Host: localhost:{port}\r\n")), 200);
    assert_eq!(status(format!("Host: site.invalid:{port}\r\n")), 403);
    assert_eq!(status(format!("Host: localhost.invalid:{port}\r\n")), 403);
    assert_eq!(status("Host: localhost\r\n".into()), 403);
    assert_eq!(status(String::new()), 403);
}

#[test]
fn only_its_own_origin_is_answered() {
    let server = Server::start();
    let host = &server.host;
    let status = |origin: &str| {
        let head = server.head("POST", "convert") + &format!("Origin: {origin}\r\n");
        server.send(&head, b"").status
    };
    assert_eq!(status(&format!("http://{host}")), 200);
    assert_eq!(status(&format!("http://{host}.invalid")), 403);
    assert_eq!(status(&format!("https://{host}")), 403);
    assert_eq!(status("http://site.invalid"), 403);
    assert_eq!(status("null"), 403);
}

#[test]
fn an_upload_past_the_limit_is_refused_whether_or_not_its_length_is_stated() {
    let server = Server::start();
    let head = server.head("POST", "convert");
    let length = UPLOAD_LIMIT + 1;

    let stated = server.send(&format!("{head}Content-Length: {length}\r\n"), b"");
    assert_eq!(stated.status, 413);
    assert!(stated.text().contains("64 MB"));

    let chunk = [format!("{length:x}\r\n").into_bytes(), vec![b' '; length]].concat();
    let chunked = server.send(&format!("{head}Transfer-Encoding: chunked\r\n"), &chunk);
    assert_eq!(chunked.status, 413);
    assert_eq!(server.get("").status, 200);
}

#[test]
fn no_path_in_a_request_is_read_or_written() {
    let server = Server::start();
    program::put(&server.folder, "part.dxf", drawing("bracket"));

    for path in ["part.dxf", "../part.dxf", "%2e%2e/part.dxf"] {
        assert_eq!(server.get(path).status, 404, "{path}");
    }
    let named = server.post("convert?name=part.dxf", b"").json();
    assert_eq!(named["summary"]["error"], "the file is empty");
    for flag in ["part.dxf", "--output=out.step", "--report=out.html"] {
        let response = server.post(&format!("convert?flag={flag}"), &drawing("bracket"));
        assert_eq!(response.status, 400, "{flag}");
    }
    assert_eq!(program::files(&server.folder), ["part.dxf"]);
}

#[test]
fn a_drawing_comes_back_in_every_format_and_nothing_is_kept() {
    let server = Server::start();
    let bush = drawing("slanted-bush");
    let answer = server.post(&format!("convert?{PATIENCE}"), &bush).json();
    let best = &answer["solutions"][0];
    assert!(best["step"].as_str().unwrap().starts_with("ISO-10303-21;"));

    let marks = [
        ("obj", "\nf "),
        ("3mf", "3dmodel.model"),
        ("glb", "glTF"),
        ("svg", "<svg"),
        ("dxf", "ENTITIES"),
        ("scad", "difference"),
        ("py", "cadquery"),
    ];
    for (format, mark) in marks {
        let file = server.export(&bush, format, &best["identity"]);
        assert_eq!(file.status, 200, "{format}: {}", file.text());
        assert!(file.text().contains(mark), "{format}");
    }
    let stl = server.export(&bush, "stl", &best["identity"]).body;
    let triangles = u32::from_le_bytes(stl[80..84].try_into().unwrap());
    assert_eq!(stl.len(), 84 + 50 * triangles as usize);
    assert!(program::files(&server.folder).is_empty());
}

#[test]
fn a_download_is_never_another_solid_than_the_one_shown() {
    let server = Server::start();
    let bar = drawing("two-view-bar");
    let answer = server.post(&format!("convert?{PATIENCE}"), &bar).json();
    let identity = &answer["solutions"][0]["identity"];
    for format in ["stl", "scad"] {
        assert_eq!(server.export(&bar, format, identity).status, 200);
        assert_eq!(
            server.export(&drawing("knob"), format, identity).status,
            422
        );
    }
}

#[test]
fn bad_requests_get_a_reason() {
    let server = Server::start();
    let requests = [
        ("convert?flag=--scale=big", "expected a number"),
        ("convert?flag=--help", "--help"),
        ("export?format=iges", "iges"),
        ("export?format=stl&solution=7", "no solution"),
    ];
    for (path, reason) in requests {
        let response = server.post(path, b"");
        assert_eq!(response.status, 400, "{path}");
        assert!(response.text().contains(reason), "{}", response.text());
    }
    let refusal = server.post("convert", b"hello\nworld\n").json();
    assert_eq!(refusal["summary"]["status"], 1);
}
