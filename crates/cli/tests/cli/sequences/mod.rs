//! FASTA and FASTQ: `igla find --fasta` and `igla reads`.

mod find;
mod oracle;
mod outputs;
mod reads;

/// FASTQ of records that are given as `NAME=SEQUENCE`, parted by commas.
fn fastq(records: &str) -> String {
    let record =
        |(name, sequence): (&str, &str)| format!("@{name}\n{sequence}\n+\n{}\n", "I".repeat(sequence.len()));
    records.split(',').filter_map(|words| words.split_once('=')).map(record).collect()
}
