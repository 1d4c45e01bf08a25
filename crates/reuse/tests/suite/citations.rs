//! Quotations, references, and text that many documents hold.

use igla_reuse::{Citation, Comparer, Document};

const SHARED: &str = "the river's bank was the first road that nobody built in 1850";

#[test]
fn what_is_cited_is_marked_and_can_be_discounted() {
    let (quotation, references) = (Some(Citation::Quotation), Some(Citation::References));
    for (form, citation) in [
        ("He says “@”.", quotation),
        ("He says \"@.\" Then", quotation),
        ("He says '@' and", quotation),
        ("Er sagt „@“.", quotation),
        ("Il dit « @ ».", quotation),
        ("彼は「@」と", quotation),
        ("He says:\n\n> @\n", quotation),
        ("Text.\n\n## 5. References\n\nLee, A. (2001). Towns.\n\n@.\n", references),
        ("It's @ and the towns' end.", None),
        ("A \"word\" and @ and a \"word\".", None),
        ("“Unclosed\n\n@”", None),
        (&format!("“{}@”", "long ".repeat(400)), None),
        (&format!("References\n\n{}\n@", "This is no list.\n".repeat(40)), None),
    ] {
        let essay = form.replace('@', SHARED);
        let [essay, plain] = [&essay, SHARED].map(Document::new);
        assert_eq!(
            Comparer::new().mark_citations(true).compare([plain, essay]).unwrap().pairs[0].passages[0]
                .citation(),
            citation,
            "{form}"
        );
        let discounting = Comparer::new().mark_citations(true).discount_quoted(true);
        assert_eq!(
            discounting.compare([plain, essay]).unwrap().pairs.is_empty(),
            citation.is_some(),
            "{form}"
        );
        // Dialogue that is copied from a novel is no quotation of the copier's.
        assert_eq!(
            discounting.compare_against([plain], [essay]).unwrap().pairs[0].passages[0].citation(),
            None
        );
    }
}

#[test]
fn common_text_is_counted_by_author() {
    let pairs = |groups: [usize; 4]| {
        let documents = groups.map(|group| Document::new(SHARED).group(group));
        Comparer::new().discount_common(3).compare(documents).unwrap().pairs.len()
    };
    assert_eq!([pairs([0, 1, 2, 3]), pairs([0, 1, 2, 2])], [0, 5]);
}
