//! Runs the `check` command for the tests.
#![allow(dead_code, reason = "each test crate takes only some of these")]

use assert_cmd::Command;
use serde_json::Value;

/// What one run did.
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `check` with arguments that are split as a shell would split them.
pub fn check(arguments: &str) -> Run {
    let output = Command::new(env!("CARGO_BIN_EXE_check")).args(shlex::split(arguments).unwrap()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

impl Run {
    /// The results of a run with `--json`.
    pub fn results(&self) -> Vec<Value> {
        let document: Value =
            serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{}{}", self.stdout, self.stderr));
        assert_eq!(document["schema"], 1);
        document["results"].as_array().unwrap().clone()
    }
}

/// The results of a command that must succeed.
pub fn results(arguments: &str) -> Vec<Value> {
    let run = check(&format!("{arguments} --json"));
    assert_eq!(run.status, 0, "check {arguments}\n{}{}", run.stdout, run.stderr);
    run.results()
}

/// One text field of each result.
pub fn field(arguments: &str, name: &str) -> Vec<String> {
    results(arguments).iter().map(|result| result[name].as_str().unwrap().to_owned()).collect()
}

/// Requires exit status 2 and a message with these words.
pub fn refuses(arguments: &str, words: &str) {
    let run = check(arguments);
    assert!(run.status == 2 && run.stderr.contains(words), "check {arguments}: status {}\n{}", run.status, run.stderr);
}
