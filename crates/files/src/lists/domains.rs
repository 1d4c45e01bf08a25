//! Domain names, and the lines of the blocklists that publish them.

use std::net::IpAddr;

/// What a hosts file lists for the machine's own sake.
const LOCAL: &str = "localhost localhost.localdomain localhost4 localhost4.localdomain4 localhost6 \
    localhost6.localdomain6 local broadcasthost ip6-localhost ip6-loopback ip6-localnet ip6-mcastprefix ip6-allnodes \
    ip6-allrouters ip6-allhosts";

fn address(word: &str) -> Option<IpAddr> {
    let (address, zone) = word.split_once('%').unwrap_or((word, ""));
    address.parse().ok().filter(|_| zone.chars().all(char::is_alphanumeric))
}

/// Whether it is an address to which a hosts file sends what it blocks, or one of the machine's own names.
fn is_local(word: &str) -> bool {
    address(word).is_some_and(|address| address.is_unspecified() || address.is_loopback())
        || LOCAL.split(' ').any(|own| own.eq_ignore_ascii_case(word))
}

/// Whether a name has a dot and does not end in a number, as a date or a score does.
fn is_dotted(name: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, last)| last.contains(char::is_alphabetic)) && !name.contains(':')
}

/// Whether it is a domain name or an address, with or without a final dot.
pub(super) fn is_domain(name: &[u8]) -> bool {
    let is_label = |label: &[u8]| {
        let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | 0x80..);
        !label.is_empty() && label.iter().all(is_letter)
    };
    name.strip_suffix(b".").unwrap_or(name).split(|&byte| byte == b'.').all(is_label)
        || str::from_utf8(name).is_ok_and(|name| address(name).is_some())
}

/// Calls `add` with each name of a trimmed line. Returns false if it gives none and is no comment.
pub(super) fn read_line(line: &[u8], mut add: impl FnMut(&[u8])) -> bool {
    if is_domain(line) {
        add(line.strip_suffix(b".").unwrap_or(line));
        return true;
    }
    let defanged = ["[.]", "(.)", "{.}", "[dot]", "(dot)"];
    let line = defanged.iter().fold(String::from_utf8_lossy(line), |line, dot| match line.contains(dot) {
        true => line.replace(dot, ".").into(),
        false => line,
    });
    if line.starts_with(['#', '!', '[', ';']) {
        return true;
    }
    // In an adblock list, `name##.ad` and its kin hide parts of a page and block nothing.
    let line = match line.split_once('#') {
        Some((name, rest))
            if !name.ends_with(char::is_whitespace) && rest.starts_with(['#', '@', '?', '$', '%']) =>
        {
            return false;
        }
        parts => parts.map_or(&*line, |(before, _)| before),
    };
    let words = Vec::from_iter(line.split_whitespace());
    let names = Vec::from_iter(words.iter().map_while(|word| name(word)));
    let Some((&first, others)) = names.split_first() else { return false };
    // In a hosts file the address is only where the names lead. In a list of addresses, a remark may follow each.
    let is_hosts = words.len() > 1
        && address(first).is_some()
        && (is_local(first) || others.first().is_some_and(|&next| is_dotted(next) || is_local(next)));
    if is_hosts {
        others.iter().filter(|name| !is_local(name)).for_each(|name| add(name.as_bytes()));
        return !others.is_empty();
    }
    // A word without a dot is a name only if it is alone. What follows the names is a comment.
    if words.len() > 1 && !first.contains(['.', ':']) {
        return false;
    }
    add(first.as_bytes());
    let more = others.iter().take_while(|name| is_dotted(name) || address(name).is_some());
    more.for_each(|name| add(name.as_bytes()));
    true
}

/// The name in `name`, `*.name` or `||name^$options`.
fn name(word: &str) -> Option<&str> {
    let name = match word.strip_prefix("||").map(|rule| rule.split_once('$').unwrap_or((rule, ""))) {
        // This option switches a rule off.
        Some((_, options)) if options.split(',').any(|option| option == "badfilter") => return None,
        Some((rule, _)) => rule.trim_end_matches(['|', '^']),
        None => word,
    };
    let name = name.strip_prefix("*.").or(name.strip_prefix('.')).unwrap_or(name);
    Some(name.strip_suffix('.').unwrap_or(name)).filter(|name| is_domain(name.as_bytes()))
}

#[test]
fn each_kind_of_line_gives_its_names() {
    for (line, wanted) in [
        ("a.test.", Some("a.test")),
        ("0.0.0.0\ta.test b.test#c", Some("a.test b.test")),
        ("fe80::1%lo0 localhost", Some("")),
        ("0.0.0.0 0.0.0.0", Some("")),
        ("192.0.2.1 ; SBL 1", Some("192.0.2.1")),
        ("192.0.2.1 botnet", Some("192.0.2.1")),
        ("192.0.2.1 192.0.2.2", Some("192.0.2.1 192.0.2.2")),
        ("192.0.2.1\t0.95", Some("192.0.2.1")),
        ("192.0.2.1 a.test", Some("a.test")),
        ("0.0.0.0 192.0.2.1", Some("192.0.2.1")),
        ("0.0.0.0 *.a.test (phishing)", Some("a.test")),
        ("127.0.0.1 localhost ; own", Some("")),
        ("0.0.0.0 https://a.test/x", None),
        ("a.test b.test 12.03.2024", Some("a.test b.test")),
        ("a[.]b(.)test  # seen.in 2024", Some("a.b.test")),
        ("a.test phishing, see b.test", Some("a.test")),
        ("*.a.test", Some("a.test")),
        ("||a.test^$third-party,domain=b.test", Some("a.test")),
        ("[Adblock Plus 2.0]", Some("")),
        ("! a.test", Some("")),
        ("@@||a.test^", None),
        ("||a.test^$badfilter", None),
        ("||a.test/ads/", None),
        ("a.test##.banner", None),
        ("https://a.test/x", None),
        ("Malicious domains of today", None),
    ] {
        let mut names = Vec::new();
        let is_read = read_line(line.as_bytes(), |name| names.push(name.escape_ascii().to_string()));
        assert_eq!(is_read.then(|| names.join(" ")).as_deref(), wanted, "{line}");
    }
}
