//! Who may ask: only the page that was opened by the printed address.

use crate::problem::Problem;
use axum::extract::{Request, State};
use axum::http::header::{self, HeaderName, HeaderValue};
use axum::http::{HeaderMap, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use std::sync::Arc;

const TOKEN_BYTES: usize = 16;
/// A browser leaves this port out of its headers.
const USUAL_PORT: u16 = 80;
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
    base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";
const HEADERS: [(HeaderName, &str); 5] = [
    (header::CONTENT_SECURITY_POLICY, POLICY),
    (header::CACHE_CONTROL, "no-store"),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "same-origin"),
    (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
];

/// The token is the first part of every path. A cookie would also go to every other port of this machine.
pub struct Guard {
    pub token: String,
    port: u16,
}

impl Guard {
    pub fn new(port: u16) -> std::io::Result<Self> {
        let mut random = [0; TOKEN_BYTES];
        getrandom::fill(&mut random).map_err(|error| std::io::Error::other(error.to_string()))?;
        Ok(Self { token: random.iter().map(|byte| format!("{byte:02x}")).collect(), port })
    }

    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// Another name for this address would be another site's, which has pointed it here.
    fn is_own_host(&self, host: &str) -> bool {
        let name =
            host.strip_suffix(&format!(":{}", self.port)).or((self.port == USUAL_PORT).then_some(host));
        matches!(name, Some("127.0.0.1" | "localhost"))
    }

    /// Takes as long wherever the first wrong letter is.
    fn has_token(&self, path: &str) -> bool {
        let given = path.split('/').nth(1).unwrap_or_default();
        let difference =
            given.bytes().zip(self.token.bytes()).fold(0, |difference, (a, b)| difference | (a ^ b));
        given.len() == self.token.len() && difference == 0
    }

    fn check(&self, headers: &HeaderMap, path: &str) -> Result<(), &'static str> {
        let host = headers.get(header::HOST).and_then(|host| host.to_str().ok());
        let host = host.filter(|host| self.is_own_host(host)).ok_or("the board answers only at 127.0.0.1")?;
        if headers.get_all(header::ORIGIN).iter().any(|origin| *origin != *format!("http://{host}")) {
            return Err("the board answers only its own page");
        }
        self.has_token(path)
            .then_some(())
            .ok_or("use the whole address that sdors board printed when it started")
    }
}

/// Refuses a request before its body is read, and gives every answer its headers.
pub async fn guard(State(guard): State<Arc<Guard>>, request: Request, next: Next) -> Response {
    let mut response = match guard.check(request.headers(), request.uri().path()) {
        Ok(()) => next.run(request).await,
        Err(reason) => Problem::new(StatusCode::FORBIDDEN, reason).into_response(),
    };
    response.headers_mut().extend(HEADERS.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}
