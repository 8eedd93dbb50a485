//! A page from a template, with the report's styles, and every text escaped.

use serde_json::Value;

pub(super) fn render(template: &'static str, context: &Value) -> Result<String, minijinja::Error> {
    // The name's ending turns on HTML escaping.
    let mut environment = minijinja::Environment::new();
    environment.add_template("page.html", template)?;
    environment.add_template("report.css", include_str!("../../templates/report.css"))?;
    environment.get_template("page.html")?.render(minijinja::value::Serde(context))
}
