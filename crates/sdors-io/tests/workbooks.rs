//! What a workbook shows is what is read, in each format.

mod common;

use common::*;
use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};
use sdors_io::Input;
use sdors_model::HospitalId;
use std::io::Write;

const HEADER: [&str; 5] = ["id", "urgency", "days_waited", "procedure", "hospitals"];

/// A plan whose patients are in this file.
fn plan_with(name: &str, bytes: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::new();
    folder.write("plan.toml", PLAN.replace("patients.csv", name)).write(name, bytes);
    folder
}

fn list(sheet: &mut Worksheet, ids: &[&str]) {
    sheet.write_row(0, 0, HEADER).unwrap();
    for (id, row) in ids.iter().zip(1..) {
        sheet.write_row(row, 0, [id, "3", "70", "Knee"]).unwrap();
    }
}

fn xlsx(edit: impl FnOnce(&mut Workbook)) -> Folder {
    let mut book = Workbook::new();
    edit(&mut book);
    plan_with("list.xlsx", book.save_to_buffer().unwrap())
}

fn archive(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn ids(input: &Input) -> Vec<&str> {
    input.instance.patients().iter().map(|patient| patient.id.as_str()).collect()
}

fn only_south(input: &Input) -> Vec<bool> {
    input.instance.patients().iter().map(|patient| patient.hospitals == Some(vec![HospitalId(1)])).collect()
}

#[test]
fn merged_cells_padded_ids_and_hidden_rows() {
    let folder = xlsx(|book| {
        let sheet = book.add_worksheet();
        list(sheet, &["A", "B", "C"]);
        sheet.merge_range(1, 4, 2, 4, "South", &Format::new()).unwrap();
        sheet.write_number_with_format(3, 0, 42, &Format::new().set_num_format("00000")).unwrap();
        sheet.set_row_hidden(2).unwrap();
    });
    let input = folder.load().unwrap();
    assert_eq!((ids(&input), only_south(&input)), (vec!["A", "B", "00042"], vec![true, true, false]));
    assert!(
        input.warnings.len() == 1
            && input.warnings[0].cause.contains("hidden or filtered out are read too (3)")
    );
}

#[test]
fn a_hidden_sheet_is_read_only_if_no_visible_one_fits_and_then_with_a_warning() {
    let with_visible = |fill: fn(&mut Worksheet)| {
        xlsx(|book| {
            list(book.add_worksheet().set_name("Patients").unwrap().set_hidden(true), &["OLD"]);
            fill(book.add_worksheet().set_name("This week").unwrap().set_active(true));
        })
        .load()
        .unwrap()
    };
    assert_eq!(ids(&with_visible(|sheet| list(sheet, &["NEW"]))), ["NEW"]);
    let input = with_visible(|sheet| _ = sheet.write(0, 0, "Notes").unwrap());
    assert!(ids(&input) == ["OLD"] && input.warnings[0].cause.contains("hidden sheet \"Patients\""));
}

#[test]
fn a_formula_needs_its_value() {
    let with_result = |result: &'static str| {
        let mut book = Workbook::new();
        let sheet = book.add_worksheet();
        list(sheet, &["A"]);
        sheet
            .set_formula_result_default("")
            .write_formula(1, 4, Formula::new("=Z1").set_result(result))
            .unwrap();
        plan_with("list.xlsx", book.save_to_buffer().unwrap())
    };
    assert_eq!(only_south(&with_result("South").load().unwrap()), [true]);
    let placeholders = with_result("");
    assert!(placeholders.load().unwrap().warnings[0].cause.contains("as a program leaves them"));

    // Other programs store no value at all.
    let mut book =
        zip::ZipArchive::new(std::fs::File::open(placeholders.path("list.xlsx")).unwrap()).unwrap();
    let mut parts = Vec::new();
    for index in 0..book.len() {
        let part = book.by_index(index).unwrap();
        let name = part.enclosed_name().unwrap().display().to_string();
        parts.push((name, std::io::read_to_string(part).unwrap().replace(" t=\"str\"", "")));
    }
    let parts: Vec<(&str, &[u8])> =
        parts.iter().map(|(name, text)| (name.as_str(), text.as_bytes())).collect();
    let faults = plan_with("list.xlsx", archive(&parts)).faults();
    assert!(
        faults[0].starts_with("list.xlsx, row 2, column \"hospitals\": this formula has no stored value"),
        "{faults:?}"
    );
}

#[test]
fn an_xls_with_a_hidden_sheet_merged_cells_and_day_numbers_from_1904() {
    let input = plan_with("list.xls", include_bytes!("workbooks/merged-1904.xls")).load().unwrap();
    assert_eq!((ids(&input), only_south(&input)), (vec!["A", "B"], vec![true, true]));
    // Its day 44869 is 5 November 2026.
    assert_eq!(input.instance.patients()[0].first_day_cost, -50.0 * 3.0 * 70.0);
}

fn ods(content: &str) -> Folder {
    let parts: [(&str, &[u8]); 3] = [
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ("content.xml", content.as_bytes()),
    ];
    plan_with("list.ods", archive(&parts))
}

#[test]
fn an_ods_with_merged_cells_a_padded_id_and_a_hidden_row() {
    let text = |text: &str| {
        format!("<table:table-cell office:value-type=\"string\"><text:p>{text}</text:p></table:table-cell>")
    };
    let rest = ["3", "70", "Knee"].map(text).concat();
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet><table:table table:name=\"List\">\
         <table:table-row>{}</table:table-row>\
         <table:table-row>{}{rest}{}</table:table-row>\
         <table:table-row table:visibility=\"collapse\">\
         <table:table-cell office:value-type=\"float\" office:value=\"7\"><text:p>007</text:p></table:table-cell>\
         {rest}<table:covered-table-cell/></table:table-row>\
         </table:table></office:spreadsheet></office:body></office:document-content>",
        HEADER.map(text).concat(),
        text("A"),
        text("South").replacen(' ', " table:number-rows-spanned=\"2\" ", 1),
    );
    let input = ods(&content).load().unwrap();
    assert_eq!(
        (ids(&input), only_south(&input), input.warnings[0].row),
        (vec!["A", "007"], vec![true, true], Some(3))
    );
}

#[test]
fn an_xlsb_is_read() {
    // A record is its type, its length and its data; a type over 127 takes two bytes.
    let record = |kind: u8, data: &[u8]| {
        [&[kind][..], if kind > 127 { &[1] } else { &[] }, &[data.len() as u8], data].concat()
    };
    let number = |value: usize| (value as u32).to_le_bytes().to_vec();
    let text =
        |text: &str| [number(text.len()), text.encode_utf16().flat_map(u16::to_le_bytes).collect()].concat();
    let tab = [number(0), number(1), text("rId1"), text("List")].concat();
    let book =
        [record(0x83, &[]), record(0x8f, &[]), record(0x9c, &tab), record(0x90, &[]), record(0x84, &[])]
            .concat();
    let mut sheet = [record(0x81, &[]), record(0x94, &[0; 16]), record(0x91, &[])].concat();
    for (row, cells) in [HEADER, ["A", "3", "70", "Knee", "South"]].iter().enumerate() {
        sheet.extend(record(0, &[number(row), vec![0; 13]].concat()));
        for (column, cell) in cells.iter().enumerate() {
            sheet.extend(record(6, &[number(column), number(0), text(cell)].concat()));
        }
    }
    sheet.extend([record(0x92, &[]), record(0x82, &[])].concat());
    let relations =
        b"<Relationships><Relationship Id=\"rId1\" Target=\"worksheets/sheet1.bin\"/></Relationships>";
    let parts: [(&str, &[u8]); 3] = [
        ("xl/workbook.bin", &book),
        ("xl/_rels/workbook.bin.rels", relations),
        ("xl/worksheets/sheet1.bin", &sheet),
    ];
    assert_eq!(only_south(&plan_with("list.xlsb", archive(&parts)).load().unwrap()), [true]);
}

#[test]
fn a_web_page_is_named_for_what_it_is() {
    let faults = plan_with("list.xls", "<html><body><table><tr><th>id</th></tr></table>").faults();
    assert!(faults[0].starts_with("list.xls: this is a web page"), "{faults:?}");
}

#[test]
fn a_row_that_is_struck_through_is_read_with_a_warning() {
    let input = xlsx(|book| {
        let sheet = book.add_worksheet();
        list(sheet, &["A", "B", "C"]);
        let struck = Format::new().set_font_strikethrough();
        sheet.write_row_with_format(3, 0, ["C", "3", "70", "Knee"], &struck).unwrap();
    });
    let input = input.load().unwrap();
    assert_eq!(input.instance.patients().len(), 3);
    assert!(
        input.warnings[0].to_string().contains("row 4: rows that are struck through"),
        "{:?}",
        input.warnings
    );
}

#[test]
fn an_ods_whose_repeats_pass_the_limit_on_cells_is_refused() {
    let content = "<office:document-content><office:body><office:spreadsheet><table:table table:name=\"List\">\
                   <table:table-row table:number-rows-repeated=\"900000\">\
                   <table:table-cell table:number-columns-repeated=\"900\" office:value-type=\"float\" office:value=\"1\"/>\
                   </table:table-row></table:table></office:spreadsheet></office:body></office:document-content>";
    assert!(ods(content).faults()[0].contains("over the limit of 8000000 cells"));
}
