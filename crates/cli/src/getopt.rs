//! The spellings of options that GNU's getopt reads and clap does not.

use std::ffi::OsString;

use clap::{Arg, Command};

/// The long flags that `grep` got in each release. What abbreviated one of them then still does, whatever has been added.
const RELEASES: [&str; 3] = [
    "after-context basic-regexp before-context binary binary-files byte-offset color colour context \
    count decompress dereference-recursive devices directories encoding exclude exclude-dir exclude-from extended-regexp \
    file files-with-matches files-without-match fixed-regexp fixed-strings gitignore group-separator help \
    ignore-accents ignore-case include initial-tab invert-match label line-buffered line-number line-regexp \
    list-encoding max-count no-filename no-group-separator no-ignore-case no-messages normalize null null-data \
    only-matching pattern perl-regexp quiet raw recursive regexp silent text threads version whole-words \
    with-filename word-regexp",
    "any-space archives clean-list crlf delimiter documents domains field ignore-typography json keep-header list-field \
     unspaced word-chars",
    "all-patterns allow allow-from ngrams page-number rest stats unescape",
];

/// The one flag that `name` abbreviated in the first release in which it did.
fn spelled_out(command: &Command, name: &[u8]) -> Option<&'static [u8]> {
    let option = |name| long_option(command, name).map(Arg::get_id);
    (1..=RELEASES.len()).find_map(|count| {
        let flags = RELEASES[..count].iter().flat_map(|flags| flags.split(' '));
        let mut meant = flags.map(str::as_bytes).filter(|flag| flag.starts_with(name));
        meant.next().filter(|first| meant.all(|other| option(other) == option(first)))
    })
}

/// Rewrites the arguments of `command` so that `-e=x` has the value `=x`, and, if the command has
/// `--context`, so that `-3` and `-n3` stand for `--context=3`.
pub(crate) fn rewrite(command: &Command, args: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let has_context = command.get_arguments().any(|arg| arg.get_long() == Some("context"));
    let mut args = args.into_iter();
    let mut out = Vec::new();
    while let Some(arg) = args.next() {
        let value_follows = match arg.as_encoded_bytes() {
            b"--" => {
                out.push(arg);
                out.extend(args);
                break;
            }
            [b'-', b'-', name @ ..] => {
                let (name, value) =
                    name.split_at(name.iter().position(|&byte| byte == b'=').unwrap_or(name.len()));
                let name = Some(name)
                    .filter(|_| has_context)
                    .and_then(|name| spelled_out(command, name))
                    .unwrap_or(name);
                out.push(os_string(&[b"--", name, value].concat()));
                value.is_empty() && long_option(command, name).is_some_and(needs_value)
            }
            [b'-', cluster @ ..] if !cluster.is_empty() => {
                split_cluster(command, cluster, has_context, &mut out)
            }
            _ => {
                out.push(arg);
                false
            }
        };
        if value_follows {
            out.extend(args.next());
        }
    }
    out
}

/// Gives each option of a cluster such as `-inC2` its own argument. Returns whether the last one
/// still lacks its value.
fn split_cluster(command: &Command, mut cluster: &[u8], has_context: bool, out: &mut Vec<OsString>) -> bool {
    let mut push = |parts: &[&[u8]]| out.push(os_string(&parts.concat()));
    while let [letter, rest @ ..] = cluster {
        let digits = cluster.iter().take_while(|byte| byte.is_ascii_digit()).count();
        if has_context && digits > 0 {
            push(&[b"--context=", &cluster[..digits]]);
            cluster = &cluster[digits..];
            continue;
        }
        match command.get_arguments().find(|arg| arg.get_short() == Some(char::from(*letter))) {
            Some(option) if needs_value(option) && !rest.is_empty() => push(&[b"-", &[*letter], b"=", rest]),
            Some(option) => {
                push(&[b"-", &[*letter]]);
                if needs_value(option) {
                    return true;
                }
                cluster = rest;
                continue;
            }
            None => push(&[b"-", cluster]),
        }
        break;
    }
    false
}

/// The option that `name` names or abbreviates.
fn long_option<'a>(command: &'a Command, name: &[u8]) -> Option<&'a Arg> {
    let named = |test: &dyn Fn(&[u8]) -> bool| {
        command.get_arguments().find(|arg| {
            arg.get_long()
                .into_iter()
                .chain(arg.get_all_aliases().unwrap_or_default())
                .any(|long| test(long.as_bytes()))
        })
    };
    named(&|long| long == name).or_else(|| named(&|long| long.starts_with(name)))
}

fn os_string(bytes: &[u8]) -> OsString {
    #[cfg(unix)]
    return std::os::unix::ffi::OsStringExt::from_vec(bytes.into());
    #[cfg(windows)]
    String::from_utf8_lossy(bytes).into_owned().into()
}

fn needs_value(option: &Arg) -> bool {
    option.get_action().takes_values() && !option.is_require_equals_set()
}

#[test]
fn every_long_flag_of_grep_is_in_a_release() {
    let command = <crate::grep::Args as clap::Args>::augment_args(Command::new("grep"));
    let released = Vec::from_iter(RELEASES.iter().flat_map(|flags| flags.split(' ')));
    for arg in command.get_arguments() {
        for long in arg.get_long().into_iter().chain(arg.get_all_aliases().unwrap_or_default()) {
            assert!(released.contains(&long), "--{long}");
        }
    }
}
