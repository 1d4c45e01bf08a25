//! The spellings of options that GNU's getopt reads and clap does not.

use std::ffi::OsString;

use clap::{Arg, Command};
use igla_files::os::os_string;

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
                out.push(arg.clone());
                long_option(command, name).is_some_and(needs_value)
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

fn needs_value(option: &Arg) -> bool {
    option.get_action().takes_values() && !option.is_require_equals_set()
}
