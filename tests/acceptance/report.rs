//! `check report`, and sweeps that run as independent jobs.

use std::process::Command;

use itertools::Itertools;
use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::common::{Run, check_in, project_file, refuses};

const HOSTILE: [&str; 3] = ["=1+1", "<script>document.title='ran'</script><img src=x>", "\\input{x}_%&$"];

fn read(folder: &TempDir, name: &str) -> String {
    std::fs::read_to_string(folder.path().join(name)).unwrap()
}

/// A report whose counterexample, and whose run, have page names that are markup.
fn hostile_report() -> TempDir {
    let folder = tempdir().unwrap();
    let mut file: Value = serde_json::from_str(&project_file("tests/stored/results-1.json")).unwrap();
    let refuted = file["results"].as_array_mut().unwrap().iter_mut().find(|it| it["claim"] == "bansal/hk-potential");
    let witness = &mut refuted.unwrap()["witness"];
    witness["requests"] = json!(HOSTILE);
    witness["steps"][0] = json!({ "request": HOSTILE[1], "marginals": [[HOSTILE[1], "1"]] });
    std::fs::write(folder.path().join("claims.json"), file.to_string()).unwrap();
    let run = check_in(&folder, "cost mark --k 1 --json '<b>a</b>' '\"c'", "");
    std::fs::write(folder.path().join("run.json"), run.stdout).unwrap();
    assert_eq!(check_in(&folder, "report --results . --out site --latex", "").status, 0);
    folder
}

#[test]
fn the_page_shows_claims_counterexamples_and_ratios() {
    let folder = tempdir().unwrap();
    let run = check_in(&folder, "report mark-cycle bansal/hk-potential --k 3 --out a/b", "");
    assert_eq!(
        (run.status, run.stdout.lines().next()),
        (0, Some("4 results: 2 proved, 2 refuted; none against the record"))
    );
    let page = read(&folder, "a/b/index.html");
    for part in
        ["2H<sub>k</sub> − 1", "k=3 h=2..3", "Counterexample k=3 h=2", "<svg", "mark k=5: ratio 107/30", "--mass:50%"]
    {
        assert!(page.contains(part), "{part}");
    }
    assert!(["<script", " src=", "<link", "url("].iter().all(|fetches| !page.contains(fetches)));
}

#[test]
fn page_names_stay_text() {
    let folder = hostile_report();
    let page = read(&folder, "site/index.html");
    assert!(!page.contains("<script") && !page.contains("<b>") && page.contains("&lt;b&gt;a&lt;/b&gt;"));
    assert!(read(&folder, "site/results.tex").contains("\\textbackslash{}input\\{x\\}\\_\\%\\&\\$ \\\\"));
    let table = read(&folder, "site/results.csv");
    let mut cells = csv::Reader::from_reader(table.as_bytes()).into_records().map(|row| row.unwrap()[7].to_owned());
    assert!(cells.contains(&format!("'{}", HOSTILE.join(" "))));
}

#[test]
#[ignore = "needs Chromium; .ci/run installs it and runs this"]
fn the_page_works_in_a_browser() {
    const PROBE: &str = "<script>const all = s => [...document.querySelectorAll(s)]; document.title += JSON.stringify([\
        all('script').length, all('img, b').length, all('th.page').some(cell => cell.innerText.startsWith('<script>')),\
        all('svg polyline').filter(line => line.getBBox().width > 50).length >= 5,\
        getComputedStyle(all('.mass')[0]).backgroundImage.includes('gradient'),\
        document.documentElement.scrollWidth <= innerWidth, performance.getEntriesByType('resource').length])</script>";
    let folder = hostile_report();
    // Without its own policy, which bars every script, the page has only its escaping to protect it.
    let probed = read(&folder, "site/index.html").replace("Content-Security-Policy", "off") + PROBE;
    std::fs::write(folder.path().join("probed.html"), probed).unwrap();
    for width in [1280, 500] {
        let flags = "--headless --no-sandbox --disable-background-networking --host-resolver-rules=MAP * ~NOTFOUND";
        let mut browser = Command::new("chromium");
        browser.current_dir(&folder).args(flags.splitn(4, ' ')).arg("--user-data-dir=profile");
        let shown =
            browser.args([&format!("--window-size={width},900"), "--dump-dom", "probed.html"]).output().unwrap();
        let page = String::from_utf8_lossy(&shown.stdout);
        assert_eq!(page.split("title>").nth(1), Some("pagecheck: the audit[1,0,true,true,true,true,0]</"), "{width}");
    }
}

/// Runs a line of `check list --jobs`, which begins with the program.
fn run_job(folder: &TempDir, line: &str, extra: &str) -> Run {
    let words = shlex::split(line).unwrap();
    assert_eq!(words[0], env!("CARGO_BIN_EXE_check"));
    check_in(folder, &(shlex::try_join(words[1..].iter().map(String::as_str)).unwrap() + extra), "")
}

#[test]
fn a_sweep_names_its_missing_and_incomplete_jobs_until_they_are_run() {
    let folder = tempdir().unwrap();
    let listed =
        check_in(&folder, "list --jobs bansal/theorem6 --k 2..4 --results 'my results' --max-memory 2GB", "").stdout;
    let jobs = listed.lines().collect_vec();
    assert_eq!(
        (jobs.len(), run_job(&folder, jobs[0], "").status, run_job(&folder, jobs[1], " --timeout 0").status),
        (3, 0, 3)
    );

    let report = || check_in(&folder, "report --results 'my results' --out site", "");
    let partial = report();
    let named = "incomplete: check bansal/theorem6 --k 3\nmissing: check bansal/theorem6 --k 4\n";
    assert_eq!((partial.status, partial.stderr.as_str()), (3, named));
    assert!(read(&folder, "site/index.html").contains("These jobs are missing"));

    jobs[1..].iter().for_each(|job| assert_eq!(run_job(&folder, job, "").status, 0));
    assert_eq!(report().status, 0);
    assert!(read(&folder, "site/index.html").contains("k=2..4"));
}

#[test]
fn every_job_has_a_file_of_its_own() {
    assert!(crate::common::field("list --jobs --deep", "file").iter().all_unique());
}

#[test]
fn result_files_of_schema_1_open_whole() {
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/results-1.json");
    let folder = tempdir().unwrap();
    let reread = check_in(&folder, &format!("report --results '{stored}' --out site --json"), "").results();
    let file: Value = serde_json::from_str(&project_file("tests/stored/results-1.json")).unwrap();
    assert_eq!(json!(reread), file["results"]);
}

#[test]
fn bad_result_files_are_refused_by_name() {
    let folder = tempdir().unwrap();
    let report = || check_in(&folder, "report --results . --out site", "");
    report().is_refused("holds no result");
    for (text, cause) in [
        ("{\"schema\": 1, \"results\": [", "x.json is not a result file: EOF"),
        ("{\"schema\": 2, \"results\": []}", "it has schema 2"),
        ("{\"schema\": 1, \"results\": [{\"ratio\": \"2\"}]}", "neither verdicts nor"),
    ] {
        std::fs::write(folder.path().join("x.json"), text).unwrap();
        report().is_refused(cause);
    }
    refuses("list --k 3", "only with --jobs");
    refuses("bansal/theorem7 --k 2 --exact", "--exact needs every parameter");
}
