//! `check CLAIM…`: runs claims and prints their verdicts.

use std::path::PathBuf;

use itertools::Itertools;
use pagecheck::checks::{Job, Parameter, Request, Values, plan, select};
use pagecheck::paging::positive_weight;
use pagecheck::report::{ClaimResult, Document, write_atomically};
use pagecheck::search::Finding;
use pagecheck::{Error, Rational, Result, Verdict};

use crate::output::{notice, print, print_json};
use crate::session::{Session, Status};

/// Claims, and the parameters to check them at.
#[derive(clap::Args, Default, PartialEq)]
pub struct Selection {
    /// A claim (bansal/lemma5), a label (lemma5), an alias (mark-cycle), a paper (bansal), `twins` or `all`
    #[arg(value_name = "CLAIM")]
    pub names: Vec<String>,
    /// The cache size: 5, an inclusive range 2..6, or a list 2,4,8
    #[arg(long, allow_hyphen_values = true)]
    k: Option<Values>,
    /// The offline cache size, at most k
    #[arg(long, allow_hyphen_values = true)]
    h: Option<Values>,
    /// The heavy weight M of two-weight paging; a fraction is rounded down
    #[arg(long, allow_hyphen_values = true, value_parser = heavy_weights)]
    m: Option<HeavyWeights>,
    /// The page weights on offer, such as 1,2,4
    #[arg(long, allow_hyphen_values = true, value_delimiter = ',', value_parser = positive_weight)]
    weights: Option<Vec<Rational>>,
    /// The support at which an algorithm forgives, or up to which a claim is searched
    #[arg(long, allow_hyphen_values = true)]
    support: Option<Values>,
    /// Search only sequences on this many pages
    #[arg(long, allow_hyphen_values = true)]
    pages: Option<Values>,
    /// Search only sequences of this many requests
    #[arg(long, allow_hyphen_values = true)]
    depth: Option<Values>,
    /// Add each claim's larger parameters
    #[arg(long)]
    deep: bool,
    /// Run this deliberately broken variant instead; `check explain` lists them
    #[arg(long, value_name = "NAME")]
    mutant: Option<String>,
}

/// Values of M, and the fraction that was typed if there was one.
#[derive(Clone, PartialEq)]
pub struct HeavyWeights {
    values: Values,
    rounded_from: Option<Rational>,
}

pub fn heavy_weights(text: &str) -> Result<HeavyWeights> {
    match text.parse::<Rational>() {
        Ok(m) if !m.is_integer() => Ok(HeavyWeights { values: m.floor().to_string().parse()?, rounded_from: Some(m) }),
        _ => Ok(HeavyWeights { values: text.parse()?, rounded_from: None }),
    }
}

impl HeavyWeights {
    /// The whole values, with a notice if they were rounded.
    pub fn announce(&self) -> Values {
        if let Some(m) = &self.rounded_from {
            notice(format_args!("M = {m} is rounded down to {}, as the paper does", m.floor()));
        }
        self.values.clone()
    }
}

impl Selection {
    /// The jobs, after any notices about them.
    pub fn jobs(&self, names: &[String], session: &Session) -> Result<Vec<Job>> {
        let counts = [
            (Parameter::K, self.k.clone()),
            (Parameter::H, self.h.clone()),
            (Parameter::M, self.m.as_ref().map(HeavyWeights::announce)),
            (Parameter::Support, self.support.clone()),
            (Parameter::Pages, self.pages.clone()),
            (Parameter::Depth, self.depth.clone()),
        ];
        let request = Request {
            counts: counts.into_iter().filter_map(|(parameter, values)| Some((parameter, values?))).collect(),
            weights: self.weights.as_ref().map(|weights| weights.iter().cloned().sorted().dedup().collect()),
            deep: self.deep,
            mutant: self.mutant.clone(),
        };
        let plan = plan(&select(names)?, &request, &session.limits)?;
        plan.notices.iter().for_each(notice);
        Ok(plan.jobs)
    }
}

#[derive(clap::Args, Default, PartialEq)]
#[group(id = "claims")]
pub struct Arguments {
    #[command(flatten)]
    selection: Selection,
    /// Exit with 1 on any refutation, a known one too
    #[arg(long)]
    strict: bool,
    /// Show every part of every claim, however many results there are
    #[arg(short, long)]
    verbose: bool,
    /// Also write the results to this file, as JSON
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

/// Runs one job under the session's limits.
pub fn result_of(job: &Job, session: &Session) -> Result<ClaimResult> {
    let copy = job.clone();
    match session.supervise(&format!("{} {}", job.claim.id, job.parameters), move || copy.run()) {
        Err(Error::Stopped(cause)) => Ok(ClaimResult::new(job, Finding { stopped: Some(cause), ..Finding::default() })),
        outcome => Ok(ClaimResult::new(job, outcome?)),
    }
}

/// A verdict against the record outranks an incomplete one: it stays true however long the rest runs.
pub fn status(results: &[ClaimResult], strict: bool) -> Status {
    let incomplete = |result: &ClaimResult| result.verdict == Verdict::Incomplete;
    if results
        .iter()
        .any(|result| !result.as_recorded && !incomplete(result) || strict && result.verdict == Verdict::Refuted)
    {
        Status::Unexpected
    } else if results.iter().any(incomplete) {
        Status::Incomplete
    } else {
        Status::Success
    }
}

fn summary(results: &[ClaimResult]) -> String {
    let count = |verdict| results.iter().filter(|result| result.verdict == verdict).count();
    let verdicts = [Verdict::Proved, Verdict::Bounded, Verdict::Refuted, Verdict::Vacuous, Verdict::Incomplete];
    let counts = verdicts
        .into_iter()
        .filter(|&verdict| count(verdict) > 0)
        .map(|verdict| format!("{} {verdict}", count(verdict)));
    let against = results.iter().filter(|result| !result.as_recorded).count() - count(Verdict::Incomplete);
    let record = if against == 0 { "none against the record".to_owned() } else { format!("{against} NOT AS RECORDED") };
    format!("{} results: {}; {record}\n", results.len(), counts.format(", "))
}

pub fn run(arguments: &Arguments, session: &Session) -> Result<Status> {
    const MOST_CLAIMS_IN_DETAIL: usize = 4;
    let names = &arguments.selection.names;
    if names.is_empty() {
        return Err(Error::Input("name a claim, as in `check lemma5 --k 5`; `check list` shows them all".into()));
    }
    let jobs = arguments.selection.jobs(names, session).map_err(|error| crate::suggest_command(names, error))?;
    let folder = arguments.out.as_ref().and_then(|path| path.parent()).filter(|folder| !folder.as_os_str().is_empty());
    if let Some(folder) = folder {
        // Before the search, so that a bad path does not cost its results.
        std::fs::create_dir_all(folder)
            .map_err(|cause| Error::Input(format!("cannot create {}: {cause}", folder.display())))?;
    }
    let detailed = arguments.verbose || jobs.iter().unique_by(|job| job.claim.id).count() <= MOST_CLAIMS_IN_DETAIL;
    let mut results: Vec<ClaimResult> = Vec::new();
    for job in &jobs {
        let result = result_of(job, session)?;
        let never_started = result.states == 0 && results.last().is_some_and(|last| last.stopped.is_some());
        let silent = session.json || never_started && result.stopped.is_some();
        if !silent {
            print(if detailed || !result.as_recorded {
                result.details(arguments.verbose)
            } else {
                result.headline() + "\n"
            })?;
        }
        results.push(result);
    }
    if session.json {
        print_json(results.clone())?;
    } else if results.len() > 1 {
        print(summary(&results))?;
    }
    let status = status(&results, arguments.strict);
    if let Some(path) = &arguments.out {
        write_atomically(path, |file| file.write_all(Document::new(results).to_json().as_bytes()))?;
    }
    Ok(status)
}
