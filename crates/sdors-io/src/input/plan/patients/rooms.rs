//! The rooms that a case needs.

use crate::input::plan::procedures::{ALLOWED_ROOMS, Mention, Procedure};
use crate::input::plan::wanted::{Wanted, hint_at_bar};
use sdors_table::{Fault, Record};

/// The patient's own go before the procedure's, and those before a default. `rooms` are the sessions' own, and
/// nothing if those are not known.
pub(super) fn read(
    record: Record<'_>,
    rooms: Option<&Wanted>,
    procedure: Option<&Procedure>,
) -> Result<Option<Vec<String>>, Fault> {
    let column = ALLOWED_ROOMS.column;
    let lifts_the_rule = record.own().text(column).is_some_and(|text| text.eq_ignore_ascii_case("any"));
    let mention = Mention::first_of(record, column, procedure.and_then(|procedure| procedure.rooms.as_ref()));
    let mention = mention.filter(|mention| !lifts_the_rule && !mention.name.eq_ignore_ascii_case("all"));
    let (Some(Mention { name: names, place }), Some(rooms)) = (mention, rooms) else { return Ok(None) };
    if rooms.known.all.is_empty() {
        return Err(place.with_cause("no session names its room, so no room can be told from another"));
    }
    let mut allowed = Vec::new();
    for name in names.split('|').map(str::trim).filter(|name| !name.is_empty()) {
        let room = rooms.enter(name, || place.clone());
        let hint = hint_at_bar(name, "room");
        if !rooms.is_known(room) && !hint.is_empty() {
            return Err(place.with_cause(format!("unknown room \"{name}\"{hint}")));
        }
        allowed.extend(rooms.known.all.get(room).cloned());
    }
    Ok(Some(allowed))
}
