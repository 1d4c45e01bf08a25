//! Texts and lists that are tables, and lists that need cleaning.

use crate::*;

const SCORES: &str = "id\tparent\tscore\n17\t4\t0.5\n4\t17\t0.17\n170\t9\t17\n";

fn grep(flags: &str, table: impl AsRef<[u8]>) -> Run {
    igla(&Vec::from_iter(["grep"].into_iter().chain(flags.split(' '))), table)
}

#[test]
fn one_column_is_searched_by_number_or_name() {
    grep("-x --field 1 17", SCORES).prints("17\t4\t0.5\n");
    grep("-x --field parent --keep-header 17", SCORES).prints("id\tparent\tscore\n4\t17\t0.17\n");
    grep("-c --field score --keep-header 17", SCORES).prints("2\n");
    grep("-vn --field id 17", SCORES).prints("3:4\t17\t0.17\n");
    grep("--field 1 id", SCORES).prints("id\tparent\tscore\n");
    grep("--keep-header zebra", SCORES).outputs("id\tparent\tscore\n").exits(1);
    grep("-m1 --field 3 17", SCORES).prints("4\t17\t0.17\n");
    grep("--field town x", SCORES).fails("no column is called \"town\"; the header has id, parent, score");
    grep("--field a x", "a,a\n1,2\n").fails("columns 1 and 2");
    grep("--field 4 17", SCORES).exits(1).says("no such column");
    grep("--field 3 17", SCORES).is_quiet();
    grep("--field 0 x", SCORES).fails("from 1");
    grep("--field 1 -C1 x", SCORES).fails("cannot be used with");
}

#[test]
fn the_header_of_a_vcf_is_its_comments() {
    let header = "##fileformat=VCFv4.2\n##note=rs11, and \"more\n#CHROM\tPOS\tID\tINFO\n";
    let vcf = format!("{header}1\t5\trs11\t.\n2\t9\trs110\tnear=rs11\n");
    for flags in ["ID rs11", "3 rs11", "CHROM 1", "#CHROM 1"] {
        grep(&format!("-x --keep-header --field {flags}"), &vcf).prints(format!("{header}1\t5\trs11\t.\n"));
    }
    for comment in ["# made today\n", "# b\n", "# columns: a, b\n"] {
        let table = format!("{comment}x,a,b\n0,1,2\n");
        grep("-x --field b 2", &table).prints("0,1,2\n");
        grep("-x --field 3 --keep-header 2", &table).prints(&table);
    }
    grep("-x --field b 2", "#b\n2\n").prints("2\n");
}

#[test]
fn quoted_cells_hold_delimiters_and_line_breaks() {
    let table = "note,city\n\"to Oslo, by\ntrain\",Bergen\n\"a \"\"b\"\"\",\"Oslo\"\nshort\n";
    grep("-nx --field city Oslo", table).prints("4:\"a \"\"b\"\"\",\"Oslo\"\n");
    grep("-n --field note train", table).prints("2:\"to Oslo, by\ntrain\",Bergen\n");
    grep("-ob --field 1 \"b", table).prints("40:\"\"b\n");
    igla(&["grep", "-x", "--field", "city", ""], table).prints("short\n");
    grep("--field 2 b", "a,b\n1,b\n2,\"b\n3,b\n")
        .outputs("a,b\n1,b\n")
        .fails("line 3: a quote is never closed");
    let endless = "(printf 'a,b\\n1,2\\n3,\"'; yes) | $IGLA grep --field 2 --delimiter , x";
    Scratch::new().shell(endless).fails("line 3: a quote is not closed within the limit of 64 MiB");
}

#[test]
fn a_saved_table_gives_the_clean_result_or_says_why_not() {
    for table in [
        "id,n\n7,a\n8,b",
        "\u{feff}id;n\r\n7;a\r\n8;b\r\n",
        "\n,\n\"id\",\"n\"\n\n\"7\",a\n",
        "sep=|\nid|n\n7|a\n",
    ] {
        grep("-cx --field id 7", table).prints("1\n").is_quiet();
        grep("-cx --field 2 a", table).prints("1\n").is_quiet();
    }
    grep("-cx --field 1 7", "\u{feff}7,a\n").prints("1\n");
    grep("-cx --field 2 1,5", "a, b, c;d\nx;1,5\n").prints("1\n");
    for title in ["Report\n", "Report, May\n\n", "Report\nof May\n"] {
        for field in ["1", "2", "id"] {
            grep(&format!("-x --field {field} 7"), format!("{title}id;n\n7;a\n8;b\n")).fails("title");
        }
    }
    grep("-x --field id 7", "Report;\nid;n\n7;a\n").fails("title");
    grep("-x --field N a", "id, n\n7, a\n").exits(1).says("spaces at the edges");
    grep("-x --field n a", "\"id\"\t\"n\"\n7\t\"a\"\n").exits(1).says("quotes of a cell are text");
    grep("-x --field 1 7", "id,n\r7,a\r").fails("CR alone");
    grep("-c --field id 7", "").outputs("0\n").exits(1);
}

#[test]
fn rows_are_those_of_the_csv_crate_in_any_chunks_and_threads() {
    let mut random = seeded();
    let (mut table, mut wanted) = (b"a,b,c\n".to_vec(), Vec::new());
    while table.len() < 2 << 20 {
        let cells: [String; 3] = std::array::from_fn(|_| {
            (0..random.usize(..4))
                .map(|_| random.choice(["x", "y", "\"", ",", "\n", "a longer stretch of a cell"]).unwrap())
                .collect()
        });
        let mut row = csv::Writer::from_writer(Vec::new());
        row.write_record(&cells).unwrap();
        let row = row.into_inner().unwrap();
        wanted.extend(row.iter().filter(|_| cells[1] == "x\"" || cells[1] == "y"));
        table.extend(row);
    }
    let dir = Scratch::new().file("t", &table);
    dir.run(&["grep", "-j3", "-x", "--field=b", "-ex\"", "-ey", "t"]).prints(&wanted);
    dir.shell("dd if=t bs=777 status=none | $IGLA grep -j1 -x --field=b '-ex\"' -ey").prints(&wanted);
}

#[test]
fn a_list_is_cleaned_on_request_and_warned_of_otherwise() {
    let dir = Scratch::new().file("l", "# seen in May\n\n \u{a0}badfox\u{200b}\t\r\n#\n");
    dir.pipe(&["grep", "--clean-list", "-f", "l"], "# a\nbadfox\nfine\n").prints("badfox\n").is_quiet();
    for (line, edge) in
        [("b\u{a0}", "ends"), (" b", "begins"), ("b\u{200b}", "ends"), ("\u{3000}b", "begins")]
    {
        dir.write("l", format!("a\n{line}\n"));
        dir.pipe(&["find", "-f", "l"], "a,b").prints("0:a\n").says(&format!("line 2 {edge} with"));
    }
    dir.run(&["find", "--clean-list", "a"]).fails("need -f");
    dir.shell("$IGLA find -f /dev/zero l").fails("longer than the limit of 256 MiB");
}

#[test]
fn a_list_in_a_table_has_labels() {
    let feed =
        "indicator,kind,source\nbadfox.test,domain,\"feed A, May\"\n,none,\n192.0.2.4,address,feed B\n";
    let (dir, text) = (Scratch::new().file("l", feed), "x 192.0.2.4 badfox.test");
    let find = |more: &[&str]| {
        dir.pipe(&[&["find", "--list-field=indicator", "--list-label=3", "-f", "l"], more].concat(), text)
    };
    find(&[]).prints("2:192.0.2.4\tfeed B\n12:badfox.test\tfeed A, May\n").is_quiet();
    find(&["--tally", "-e", "x "]).prints("1\tbadfox.test\tfeed A, May\n1\t192.0.2.4\tfeed B\n1\tx \t\n");
    assert!(find(&["--json", "-m1"]).text().ends_with("\"text\":\"192.0.2.4\",\"label\":\"feed B\"}\n"));
    for command in ["find", "grep"] {
        dir.pipe(&[command, "-f", "l"], text).exits(1).says("--list-field");
    }
    dir.write("l", "# id,url\n# it's \"odd\n\"1\",\"badfox.test\"\n");
    dir.pipe(&["grep", "-o", "--clean-list", "--list-field=2", "-f", "l"], text).prints("badfox.test\n");
    dir.write("l", "a,b\n\"c,d\n");
    dir.pipe(&["grep", "--list-field=1", "-f", "l"], text).fails("l: line 2: a quote is never closed");
    dir.write("l.xlsx", b"PK\x03\x04\x14\0");
    dir.pipe(&["grep", "-f", "l.xlsx"], text).fails("workbook");
}

#[test]
fn a_wider_map_has_its_columns_chosen() {
    let dir = Scratch::new().file("m", "id;new;old\n1;dog;cat\n2;;the \n");
    dir.pipe(&["replace", "--map=m", "--list-field=old", "--list-label=new"], "the cat old")
        .prints("dog old");
    dir.pipe(&["replace", "--map=m", "--list-field=3", "--list-label=2", "--header"], "cat old")
        .prints("dog old");
    dir.pipe(&["replace", "--map=m", "--list-field=3", "--list-label=4"], "cat").fails("absent in every row");
    dir.pipe(&["replace", "--map=m"], "cat").fails("--list-field");
}

#[test]
fn the_header_below_a_title_never_becomes_a_rule() {
    for map in ["Renames,\n,\nwas,is\ncat,dog\n", "Renames\nold,new\ncat,dog\n"] {
        Scratch::new()
            .file("m", map)
            .pipe(&["replace", "--map=m", "--header"], "old cat")
            .outputs("")
            .fails("line 1 is a title");
    }
    let dir = Scratch::new().file("m", "Renames\ncat,dog\n");
    dir.pipe(&["replace", "--map=m", "--header"], "cat").prints("dog").says("skips only this title");
}
