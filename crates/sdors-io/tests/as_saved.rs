//! Tables as people save them give the same instance as clean ones.

mod common;

use common::*;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

fn assert_same(change: impl Fn(&str) -> Vec<u8>, name: &str) {
    let folder = Folder::new();
    let clean = folder.load().unwrap().instance;
    for (file, text) in [("patients.csv", PATIENTS), ("suites.csv", SUITES), ("procedures.csv", PROCEDURES)] {
        folder.write(file, change(text));
    }
    assert_eq!(folder.load().unwrap_or_else(|error| panic!("{name}: {error}")).instance, clean, "{name}");
}

#[test]
fn encodings() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    assert_same(|text| format!("\u{feff}{text}").into(), "BOM");
    assert_same(
        |text| utf16(&format!("\u{feff}{}", text.replace(',', "\t").replace('\n', "\r\n")), u16::to_le_bytes),
        "Unicode text",
    );
    assert_same(|text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes), "UTF-16BE");
    assert_same(|text| utf16(text, u16::to_le_bytes), "UTF-16 without a mark");
    assert_same(|text| text.chars().map(|c| c as u8).collect(), "Windows-1252");
}

#[test]
fn layouts() {
    assert_same(|text| text.replace(',', ";").replace('.', ",").into(), "semicolons and decimal commas");
    assert_same(|text| text.replace('\n', "\r").into(), "carriage returns");
    assert_same(
        |text| {
            format!("Waiting list, week 2\nprinted 2027-01-08,,\n\n{}", text.replace('\n', "\n\n,,,\n"))
                .into()
        },
        "a title and empty rows",
    );
    assert_same(|text| format!("sep=;\n{}", text.replace(',', ";")).into(), "a separator hint");
    assert_same(
        |text| {
            text.lines()
                .map(|line| format!(" \"{}\" \n", line.replace(',', "\", \"")))
                .collect::<String>()
                .into()
        },
        "padded quotes",
    );
    let shout = |text: &str| {
        text.split_once('\n')
            .map(|(header, rest)| format!("{}\n{rest}", header.to_uppercase().replace('_', " ")))
            .unwrap()
    };
    assert_same(|text| shout(text).into(), "headings");
}

#[test]
fn values() {
    let swap = |pairs: &'static [(&str, &str)]| {
        move |text: &str| {
            pairs.iter().fold(text.to_string(), |text, (from, to)| text.replace(from, to)).into_bytes()
        }
    };
    assert_same(
        swap(&[
            ("4800.25", "\"$4,800.25\""),
            ("2000", "\"2,000\""),
            ("22500.5", "22 500.50 €"),
            ("480,", "8:00,"),
        ]),
        "amounts",
    );
    assert_same(swap(&[("yes", "TRUE"), ("no,", "0,")]), "flags");
    assert_same(
        swap(&[("2026-10-13", "13/10/2026"), ("2026-09-02", "2/9/26"), ("2027-01-14", "14.01.2027")]),
        "day first",
    );
    assert_same(
        swap(&[
            ("2026-10-13", "10/13/2026"),
            ("2026-09-02", "9/2/26 0:00"),
            ("2027-01-15", "\"Jan 15, 2027\""),
        ]),
        "month first",
    );
    assert_same(swap(&[("2026-11-01", "46327"), ("2027-01-14", "46401")]), "spreadsheet day numbers");
}

#[test]
fn an_ambiguous_column_gets_one_message_and_a_setting_settles_it() {
    let folder = Folder::new();
    let clean = folder.load().unwrap().instance;
    folder.write(
        "patients.csv",
        PATIENTS.replace("2026-09-02", "02/09/2026").replace("2026-11-01", "01/11/2026"),
    );
    let message = "patients.csv, row 3, column \"referral_date\": the column does not show whether \"02/09/2026\" has the day or the month \
                   first; say so with date_order = \"dmy\" or \"mdy\" in plan.toml";
    assert_eq!(folder.faults(), [message]);
    assert_eq!(
        folder.write("plan.toml", format!("{PLAN}date_order = \"dmy\"")).load().unwrap().instance,
        clean
    );
    assert_ne!(
        folder.write("plan.toml", format!("{PLAN}date_order = \"mdy\"")).load().unwrap().instance,
        clean
    );
}

#[test]
fn one_workbook_with_typed_cells() {
    let mut book = Workbook::new();
    book.add_worksheet().write(0, 0, "Read me").unwrap();
    for (name, text) in [("Suites", SUITES), ("Waiting list", PATIENTS), ("Sheet4", PROCEDURES)] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write(0, 1, "A title").unwrap();
        for (row, line) in (2..).zip(text.lines()) {
            for (column, cell) in (1..).zip(line.split(',')) {
                match (cell.parse::<f64>(), ExcelDateTime::parse_from_str(cell)) {
                    (Ok(number), _) if !cell.starts_with('0') => sheet.write(row, column, number),
                    (Err(_), Ok(date)) => {
                        sheet.write_with_format(row, column, &date, &Format::new().set_num_format("dd/mm/yy"))
                    }
                    _ if ["yes", "no"].contains(&cell) => sheet.write(row, column, cell == "yes"),
                    _ => sheet.write(row, column, cell),
                }
                .unwrap();
            }
        }
    }
    let folder = Folder::new();
    let clean = folder.load().unwrap().instance;
    let bytes = book.save_to_buffer().unwrap();
    let plan = PLAN
        .replace("patients.csv", "book.xlsx#waiting list")
        .replace("suites.csv", "book.xlsx")
        .replace("procedures.csv", "book.xlsx");
    assert_eq!(folder.write("book.xlsx", &bytes).write("plan.toml", plan).load().unwrap().instance, clean);
    assert!(
        folder.write("book.xlsx", &bytes[..bytes.len() / 2]).faults()[0]
            .contains("cannot be read as a workbook")
    );
}

#[test]
fn no_cut_or_stray_byte_panics() {
    let folder = Folder::new();
    let mut refused = 0;
    for (file, text) in [
        ("plan.toml", PLAN),
        ("patients.csv", PATIENTS),
        ("suites.csv", SUITES),
        ("procedures.csv", PROCEDURES),
    ] {
        for at in 0..text.len() {
            let (before, after) = text.as_bytes().split_at(at);
            let stray = ["\"", ":", "é", "\0", "-", "9999999", "\n"][at % 7].as_bytes();
            refused += [before.to_vec(), [before, stray, after].concat()]
                .iter()
                .filter(|bytes| folder.write(file, bytes).load().is_err())
                .count();
        }
        folder.write(file, text);
    }
    assert!(refused > 400);
}
