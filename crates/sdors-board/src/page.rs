//! The page's files, which are inside the binary.

use axum::Router;
use axum::http::header;
use axum::response::Redirect;
use axum::routing::get;

const INDEX: &str = include_str!("../page/index.html");

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../page/", $name)))),*]
    };
}
/// By name.
const FILES: &[(&str, &str)] = files![
    "actions.js",
    "api.js",
    "base.css",
    "beds.js",
    "card.js",
    "day.js",
    "dom.js",
    "drag.js",
    "figures.js",
    "frame.css",
    "icon.svg",
    "inspector.js",
    "keys.js",
    "lists.css",
    "lists.js",
    "main.js",
    "notices.js",
    "print.css",
    "print.js",
    "proposal.js",
    "shown-rooms.js",
    "side.css",
    "start-settings.js",
    "start-table.js",
    "start.css",
    "start.js",
    "state.js",
    "suggestions.js",
    "sync.js",
    "toast.js",
    "toolbar.js",
    "verdicts.js",
    "views.js",
    "waiting-choice.js",
    "waiting.js",
    "week.js",
    "words.js",
];

/// Serves them under a path such as `/token`.
pub fn router<S: Clone + Send + Sync + 'static>(root: &str) -> Router<S> {
    let serve = |kind: &'static str, text: &'static str| {
        get(move || async move { ([(header::CONTENT_TYPE, kind)], text) })
    };
    let index = format!("{root}/");
    let to_index = Redirect::to(&index);
    let router = Router::new()
        .route(root, get(|| async { to_index }))
        .route(&index, serve("text/html; charset=utf-8", INDEX));
    FILES.iter().fold(router, |router, &(name, text)| {
        router.route(&format!("{index}{name}"), serve(kind_of(name), text))
    })
}

fn kind_of(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    }
}
