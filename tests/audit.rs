//! The proof audit: one named test for each claim, and one for each of its mutants.

use libtest_mimic::{Arguments, Failed, Trial};
use pagecheck::checks::{Claim, Job, Mutant, Request, catalogue, plan};
use pagecheck::report::ClaimResult;
use pagecheck::{Limits, Verdict};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn run(job: &Job) -> Result<ClaimResult, Failed> {
    Ok(ClaimResult::new(job, job.run()?))
}

fn failure(problem: &str, result: &ClaimResult) -> Result<(), Failed> {
    Err(format!(
        "{problem}\n{}Run it again with: cargo run --bin {}",
        result.details(true),
        result.command.replacen(' ', " -- ", 1)
    )
    .into())
}

fn is_as_recorded(claim: &'static Claim) -> Result<(), Failed> {
    for job in plan(&[claim], &Request::default(), &Limits::default())?.jobs {
        let result = run(&job)?;
        if !result.as_recorded {
            return failure("The verdict is not the recorded one.", &result);
        }
    }
    Ok(())
}

fn is_refuted(claim: &'static Claim, mutant: &Mutant) -> Result<(), Failed> {
    let request = Request { mutant: Some(mutant.name.to_owned()), ..Request::default() };
    for job in plan(&[claim], &request, &Limits::default())?.jobs {
        let broken = run(&job)?;
        if broken.verdict != Verdict::Refuted {
            return failure("The mutant survived.", &broken);
        }
        // A claim that is false by itself refutes every mutant, which would show nothing.
        if run(&Job { mutant: None, ..job })?.witness == broken.witness {
            return failure("The claim fails in the same way without the mutant.", &broken);
        }
    }
    Ok(())
}

fn main() -> std::process::ExitCode {
    let trials = catalogue().flat_map(|claim| {
        let mutant = move |mutant: &'static Mutant| {
            Trial::test(format!("{}::mutant::{}", claim.id, mutant.name), move || is_refuted(claim, mutant))
        };
        [Trial::test(claim.id, move || is_as_recorded(claim))].into_iter().chain(claim.mutants.iter().map(mutant))
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}
