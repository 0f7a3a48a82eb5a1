//! `check list` and `check explain`.

use itertools::Itertools;
use pagecheck::Result;
use pagecheck::algorithms::ALGORITHMS;
use pagecheck::checks::{Claim, Expect, PAPERS, Parameter, Request, plan, select};
use pagecheck::report::Table;
use serde_json::json;

use crate::output::{print, print_json};
use crate::session::{Session, Status};

const WIDTH: usize = 100;

#[derive(clap::Args)]
pub struct ListArguments {
    /// Only these claims, labels or papers
    #[arg(value_name = "CLAIM")]
    names: Vec<String>,
    /// List the algorithms instead
    #[arg(long, conflicts_with = "names")]
    algorithms: bool,
}

#[derive(clap::Args)]
pub struct ExplainArguments {
    /// Claims, labels, aliases or papers
    #[arg(value_name = "CLAIM", required = true)]
    names: Vec<String>,
}

fn paragraph(text: &str, indent: &str) -> String {
    textwrap::fill(text, textwrap::Options::new(WIDTH).initial_indent(indent).subsequent_indent(indent)) + "\n"
}

fn list_algorithms(session: &Session) -> Result<()> {
    let models = |index: usize| ALGORITHMS[index].models.iter().map(|model| model.name()).collect_vec();
    let entries = ALGORITHMS.iter().enumerate().map(|(index, algorithm)| (algorithm, models(index)));
    if session.json {
        let entry = |(algorithm, models): (&&pagecheck::algorithms::Algorithm, _)| json!({ "algorithm": algorithm.name, "aliases": algorithm.aliases, "models": models, "summary": algorithm.summary });
        return print_json(entries.map(entry).collect());
    }
    let mut table = Table::default();
    entries.for_each(|(algorithm, models)| {
        table.row([&algorithm.names().join(", "), &models.join(", "), algorithm.summary])
    });
    print(table)
}

pub fn list(arguments: &ListArguments, session: &Session) -> Result<Status> {
    let claims = if arguments.names.is_empty() { select(&["all"])? } else { select(&arguments.names)? };
    if arguments.algorithms {
        list_algorithms(session)?;
    } else if session.json {
        let entry =
            |claim: &&Claim| json!({ "claim": claim.id, "aliases": claim.aliases, "statement": claim.statement });
        print_json(claims.iter().map(entry).collect())?;
    } else {
        for claim in claims {
            let aliases = claim.aliases.iter().map(|alias| format!("  ({alias})")).join("");
            print(format_args!("{}{aliases}\n{}", claim.id, paragraph(claim.statement, "    ")))?;
        }
    }
    Ok(Status::Success)
}

const MEANING: &str = "`proved` covers every sequence or case at the parameters printed with it, and says nothing \
    about other parameters. `bounded` covers only what lies within the bound that it states.";

pub fn explain(arguments: &ExplainArguments, session: &Session) -> Result<Status> {
    let mut entries = Vec::new();
    for claim in select(&arguments.names)? {
        let source = PAPERS.iter().find(|paper| paper.id == claim.paper()).map_or("", |paper| paper.citation);
        let parameters =
            Parameter::ALL.into_iter().filter(|&parameter| claim.uses(parameter)).map(Parameter::name).collect_vec();
        let jobs = plan(&[claim], &Request::default(), &session.limits)?.jobs;
        let false_at = jobs.iter().filter(|job| job.expected() == Expect::Fails).map(|job| job.command()).collect_vec();
        let mutants = claim.mutants.iter().map(|mutant| (mutant.name, mutant.what));
        entries.push(json!({
            "claim": claim.id, "aliases": claim.aliases, "source": source, "statement": claim.statement,
            "encoding": claim.encoding, "meaning": MEANING, "parameters": parameters, "defaults": claim.defaults,
            "deep": claim.deep, "refuted_by": false_at,
            "mutants": mutants.clone().map(|(name, what)| json!({ "name": name, "what": what })).collect_vec(),
        }));
        let sections = [
            ("Source", source.to_owned()),
            ("Statement", claim.statement.to_owned()),
            ("Encoding", claim.encoding.to_owned()),
            ("What a pass means", MEANING.to_owned()),
            ("Known to be false", false_at.first().cloned().unwrap_or_default()),
            ("Parameters", parameters.iter().map(|name| format!("--{name}")).join(" ")),
            ("Default sweep", claim.defaults.join("\n")),
            ("Added by --deep", claim.deep.join("\n")),
            ("Mutants (--mutant NAME)", mutants.map(|(name, what)| format!("{name}: {what}")).join("\n")),
        ];
        let section = |(title, text): &(&str, String)| format!("  {title}\n{}", paragraph(text, "    "));
        if !session.json {
            print(format_args!(
                "{}\n{}\n",
                claim.id,
                sections.iter().filter(|(_, text)| !text.is_empty()).map(section).join("")
            ))?;
        }
    }
    if session.json {
        print_json(entries)?;
    }
    Ok(Status::Success)
}
