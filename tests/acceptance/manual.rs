//! Runs every `console` block of the README and the manual. A line `...` stands for any lines.

use std::path::Path;

use itertools::Itertools;

use crate::common::{check_in, project_file};

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

/// Returns how many commands the page has.
fn run_page(page: &str) -> usize {
    let (text, folder) = (project_file(page), tempfile::tempdir().unwrap());
    let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
    let examples = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect_vec();
    for example in &examples {
        let lines = example.lines().collect_vec();
        let arguments = lines[0].strip_prefix("cargo run --bin check -- ").or(lines[0].strip_prefix("check ")).unwrap();
        let examples = shlex::try_quote(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/")).unwrap();
        let run = check_in(&folder, &arguments.replace("examples/", &examples), "");
        let printed = run.stderr.clone() + &run.stdout;
        assert!(
            run.status == 0 && matches(&lines[1..], &printed.lines().collect_vec()),
            "{page}: {}\n{printed}",
            lines[0]
        );
    }
    examples.len()
}

fn pages(folder: &str) -> Vec<String> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap();
    entries.map(|entry| format!("{folder}/{}", entry.unwrap().file_name().display())).collect()
}

#[test]
fn the_readme_shows_real_output() {
    assert!(run_page("README.md") >= 4);
}

#[test]
fn the_manual_shows_real_output() {
    assert!(pages("docs").iter().map(|page| run_page(page)).sum::<usize>() >= 8);
}

#[test]
fn the_readme_links_to_every_page() {
    let readme = project_file("README.md");
    [pages("docs"), pages("proofs-notes")]
        .concat()
        .iter()
        .for_each(|page| assert!(readme.contains(&format!("({page})")), "{page}"));
}

#[test]
fn the_architecture_page_names_every_source_folder() {
    let page = project_file("docs/architecture.md");
    for path in pages("src").iter().filter(|path| !["src/lib.rs", "src/testing.rs"].contains(&path.as_str())) {
        assert!(page.contains(&format!("`{path}")), "{path}");
    }
}
