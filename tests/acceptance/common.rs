//! Runs the `check` command for the tests.

use std::path::Path;

use assert_cmd::Command;
use itertools::Itertools;
use pagecheck::Rational;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

/// What one run did.
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `check` in a folder, with arguments that are split as a shell would split them.
pub fn check_in(folder: impl AsRef<Path>, arguments: &str, input: impl Into<Vec<u8>>) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_check"));
    let output =
        command.current_dir(folder).args(shlex::split(arguments).unwrap()).write_stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

pub fn check(arguments: &str) -> Run {
    check_in(".", arguments, "")
}

impl Run {
    /// The results of a run with `--json`.
    pub fn results(&self) -> Vec<Value> {
        let document: Value =
            serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{}{}", self.stdout, self.stderr));
        assert_eq!(document["schema"], 1);
        document["results"].as_array().unwrap().clone()
    }

    /// Requires exit status 2 and a message with these words.
    pub fn is_refused(&self, words: &str) {
        assert!(self.status == 2 && self.stderr.contains(words), "{words}: status {}\n{}", self.status, self.stderr);
    }
}

/// The results of a command that must succeed.
pub fn results(arguments: &str) -> Vec<Value> {
    let run = check(&format!("{arguments} --json"));
    assert_eq!(run.status, 0, "check {arguments}\n{}{}", run.stdout, run.stderr);
    run.results()
}

/// The first of them.
pub fn result(arguments: &str) -> Value {
    results(arguments).swap_remove(0)
}

/// One text field of each result.
pub fn field(arguments: &str, name: &str) -> Vec<String> {
    results(arguments).iter().map(|result| result[name].as_str().unwrap().to_owned()).collect()
}

pub fn refuses(arguments: &str, words: &str) {
    check(arguments).is_refused(words);
}

pub fn number(value: &Value) -> Rational {
    value.as_str().unwrap().parse().unwrap()
}

/// Each character as a request, with its weight.
pub fn weighed(letters: &str, weight: impl Fn(char) -> String) -> String {
    letters.chars().map(|letter| format!("{letter}:{}", weight(letter))).join(" ")
}

/// A quick, repeatable configuration for property tests.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A file of the repository.
pub fn project_file(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}
