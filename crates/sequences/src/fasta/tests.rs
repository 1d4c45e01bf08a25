use super::*;

/// Each record as `name=sequence`, and where it stands.
#[derive(Debug, Default, PartialEq)]
struct Told {
    words: Vec<u8>,
    edges: Vec<u64>,
}

impl Sink for Told {
    fn begin(&mut self, at: u64, header: &[u8]) {
        self.words.extend([name(header), b"="].concat());
        self.edges.push(at);
    }

    fn letters(&mut self, letters: &[u8]) {
        self.words.extend(letters);
    }

    fn end(&mut self, at: u64) {
        self.words.push(b' ');
        self.edges.push(at);
    }
}

/// What is told and the error, which must not depend on where the text is cut. Single bytes take no short cut.
fn tell(new: fn() -> Parser, text: &[u8]) -> (Told, Result<(), String>) {
    let in_pieces = |pieces: &[&[u8]]| {
        let (mut parser, mut told) = (new(), Told::default());
        let fed = pieces.iter().try_for_each(|piece| parser.feed(piece, &mut told));
        let ended = fed.and_then(|()| parser.finish(&mut told));
        (told, ended.map_err(|error| error.to_string()))
    };
    let by_bytes = in_pieces(&Vec::from_iter(text.chunks(1)));
    for cut in 0..text.len() {
        let halves = in_pieces(&[&text[..cut], &text[cut..]]);
        assert_eq!(halves, by_bytes, "{} at {cut}", text.escape_ascii());
    }
    by_bytes
}

fn parse(text: &str) -> Result<String, String> {
    let (told, ended) = tell(Parser::default, text.as_bytes());
    ended.map(|()| String::from_utf8(told.words).unwrap())
}

fn records(text: &str) -> Vec<&str> {
    let edges = tell(Parser::default, text.as_bytes()).0.edges;
    edges.chunks_exact(2).map(|pair| &text[pair[0] as usize..pair[1] as usize]).collect()
}

#[test]
fn fasta_loses_its_wraps_comments_and_descriptions() {
    assert_eq!(parse("\n>a one\r\nAC\r\n;note\nG T\n\n>b\r> c\tx\nTT").unwrap(), "a=ACGT b= c=TT ");
    assert_eq!(parse(";one\n\n# two\n>a\nAC\n# three\n>b\nG").unwrap(), "a=AC b=G ");
}

#[test]
fn fastq_quality_may_look_like_a_header() {
    assert_eq!(parse("@a\nAC\nGT\n+a\n@>\n+I\n@b\n\n+\n\n@c\nA\n+\n@").unwrap(), "a=ACGT b= c=A ");
    assert_eq!(parse("# note\n@a\nAC\n+\n#;\n@b\n+\n@c\n+").unwrap(), "a=AC b= c= ");
}

#[test]
fn records_stand_where_they_are_told_to() {
    assert_eq!(records(";x\n>a\nAC\n\n;y\n>b\r\nG"), [">a\nAC\n\n;y\n", ">b\r\nG"]);
    let fastq = ["@a\r\nA\r\n+\r\nI\r\n", "@b\n\n+\n\n", "@c\rA\r+\rI\r", "@d\nA\n+\nI"];
    assert_eq!(records(&fastq.concat()), fastq);
    assert_eq!(records("@a\nA\n+\nI\n\n@b\nA\n+\nI\nrubbish"), ["@a\nA\n+\nI\n", "@b\nA\n+\nI\n"]);
}

#[test]
fn joined_files_may_each_have_a_byte_order_mark() {
    let files = [">a\nAC\n", ">b\nGG", "@c\nA\n+\nI", "@d\nT\n+\nI\n", ">e\nT\n"];
    for seam in ["\u{FEFF}", "\u{FEFF}; note\n", "\u{FEFF}\u{FEFF}"] {
        assert_eq!(parse(&files.join(seam)).unwrap(), "a=AC b=GG c=A d=T e=T ");
        assert_eq!(records(&files.join(seam)), files);
    }
    assert_eq!(parse(">\u{FEFF}a\n\u{FEFF}AC\u{FEFC}\n").unwrap(), "\u{FEFF}a=AC\u{FEFC} ");
}

#[test]
fn joined_files_may_lack_a_final_newline_or_differ_in_format() {
    let files = [">a x>y\n;1>0\nAC", ">b\nGG\n", "@c\nA\n+\nI\n", ">d\nT"];
    assert_eq!(parse(&files.concat()).unwrap(), "a=AC b=GG c=A d=T ");
    assert_eq!(records(&files.concat()), files);
}

#[test]
fn a_list_may_have_lines_without_a_header() {
    let (told, ended) = tell(Parser::for_list, b"# note\nAC\r\n\nGT\t7\n>a\nA\nC\n");
    assert_eq!((&told.words[..], ended), (&b"=AC =GT\t7 a=AC "[..], Ok(())));
}

#[test]
fn damage_is_named() {
    assert!(parse("ACGT\n").unwrap_err().starts_with("line 1: not FASTA"));
    assert!(parse("@a\nAC\n+\nIII\n").unwrap_err().starts_with("line 4: the quality"));
    assert!(parse("@a\nAC\n+\nII\n##\n").unwrap_err().starts_with("line 5: not FASTA"));
    assert!(parse("@a\nAC\n@b\nA\n+\nIIIII\n").unwrap_err().starts_with("line 3: the FASTQ record before"));
    for cut_off in ["@a", "@a\nAC\n", "@a\nAC\n+", "@a\nAC\n+\nI"] {
        assert!(parse(cut_off).unwrap_err().contains("cut off"));
    }
}

#[test]
fn the_short_cut_changes_nothing() {
    let long = "ACGTTGCA".repeat(5);
    let record = format!("@r x\n{long}\n+\n{long}\n");
    let parts =
        ["@a\nAC\n+\nII\n", &record, ">b\n", "AC\n", &long, "@", "+", ";", " ", "\n", "\r", "\u{FEFF}", "é"];
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..1500 {
        let mut text: Vec<u8> = (0..4).flat_map(|_| parts[random.usize(..3 + round % 11)].bytes()).collect();
        let at = random.usize(..=text.len());
        text.splice(at..text.len().min(at + random.usize(..2)), random.choice(parts).unwrap().bytes());
        let (told, ended) = tell(if round % 4 == 0 { Parser::for_list } else { Parser::default }, &text);
        assert!(told.edges.is_sorted() && (ended.is_err() || told.edges.len() % 2 == 0));
    }
}
