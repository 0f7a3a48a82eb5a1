//! `check cost`.

use pagecheck::algorithms::{Algorithm, find};
use pagecheck::checks::Values;
use pagecheck::paging::{Charge, Model, Sequence, Setup};
use pagecheck::report::CostResult;
use pagecheck::{Error, Result};

use crate::claims::{HeavyWeights, heavy_weights};
use crate::output::{notice, print, print_json};
use crate::session::{Session, Status};

#[derive(clap::Args)]
pub struct Arguments {
    /// The algorithm; `check list --algorithms` shows them all
    algorithm: String,
    /// The requests, each NAME or NAME:N, where N is the page's weight or size
    #[arg(value_name = "REQUEST", required = true)]
    requests: Vec<String>,
    /// The cache size: 5, an inclusive range 2..6, or a list 2,4,8
    #[arg(long, allow_hyphen_values = true)]
    k: Values,
    /// What N means [default: the algorithm's own]
    #[arg(long)]
    model: Option<Model>,
    /// Which moves are paid for
    #[arg(long, default_value = "fetch")]
    charge: Charge,
    /// The support at which the algorithm forgives
    #[arg(long)]
    support: Option<usize>,
    /// The heavy weight M [default: the greatest weight among the requests]
    #[arg(long, value_parser = heavy_weights)]
    m: Option<HeavyWeights>,
}

pub fn run(arguments: Arguments, session: &Session) -> Result<Status> {
    let algorithm = find(&arguments.algorithm)?;
    let model = algorithm.model(arguments.model)?;
    let sequence = Sequence::parse(&arguments.requests, model)?;
    let m = match arguments.m.as_ref().map(|m| m.announce().0).as_deref() {
        None => None,
        Some(&[m]) => Some(m as u32),
        Some(_) => return Err(Error::Input("`check cost` takes one value of --m".into())),
    };
    let mut results = Vec::new();
    for &k in &arguments.k.0 {
        let setup = Setup { model, charge: arguments.charge, support: arguments.support, m, ..Setup::new(k) };
        Algorithm::reject_unread(&[algorithm], &setup)?;
        let (sequence, limits) = (sequence.clone(), session.limits.clone());
        let result =
            session.supervise(algorithm.name, move || CostResult::compute(algorithm, setup, sequence, &limits))?;
        result.notices.iter().for_each(notice);
        if !session.json {
            print(format_args!("{}{result}", if results.is_empty() { "" } else { "\n" }))?;
        }
        results.push(result);
    }
    if session.json {
        print_json(results)?;
    }
    Ok(Status::Success)
}
