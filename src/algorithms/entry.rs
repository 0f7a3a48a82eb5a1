//! An algorithm's entry in the registry.

use itertools::Itertools;

use crate::paging::{AnyDistribution, Concrete, Distribution, Lifted, Model, Running, Sequence, Setup, Start, running};
use crate::{Error, Result};

/// A setting that only some algorithms read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// `--support`
    Support,
    /// `--m`
    M,
    /// `--distribution`
    Distribution,
}

/// Starts a distribution.
pub type StartDistribution = fn(&Setup) -> Result<AnyDistribution>;

/// Starts concrete code with a seed.
pub type StartRunning = fn(&Setup, u64) -> Result<Box<dyn Running>>;

/// What the commands need to know of an algorithm. Write one as `Algorithm { .., ..Algorithm::of::<C, D>(..) }`.
#[derive(Clone, Copy)]
pub struct Algorithm {
    /// Its name on the command line.
    pub name: &'static str,
    /// Other names for it.
    pub aliases: &'static [&'static str],
    /// One line for `check list --algorithms`.
    pub summary: &'static str,
    /// The models that it works in; the first is its own.
    pub models: &'static [Model],
    /// The optional settings that it reads.
    pub settings: &'static [Setting],
    /// Whether it draws coins.
    pub randomized: bool,
    /// Whether its choices depend on weights or sizes.
    pub weighted: bool,
    /// Whether it needs to know the future, or its distribution.
    pub offline: bool,
    /// Whether its concrete form is practical for large caches and long traces.
    pub scales: bool,
    /// Whether its distribution has finitely many states up to renaming, under these settings.
    pub finite: fn(&Setup) -> bool,
    /// Rejects a typed sequence that it cannot serve, or completes the setup from it. Returns notices for the user.
    pub admit: fn(&mut Setup, &mut Sequence) -> Result<Vec<String>>,
    /// Its concrete form, with seeded coins.
    pub running: StartRunning,
    /// Its concrete form, lifted to an exact law.
    pub lifted: StartDistribution,
    /// Its distribution form.
    pub distribution: StartDistribution,
}

impl Algorithm {
    /// A deterministic, scalable, finite-state online policy with these two forms.
    pub const fn of<C: Concrete, D: Distribution + Start>(name: &'static str, summary: &'static str) -> Self {
        Self {
            name,
            aliases: &[],
            summary,
            models: &[Model::Weighted],
            settings: &[],
            randomized: false,
            weighted: false,
            offline: false,
            scales: true,
            finite: |_| true,
            admit: |_, _| Ok(Vec::new()),
            running: running::<C>,
            lifted: AnyDistribution::start::<Lifted<C>>,
            distribution: AnyDistribution::start::<D>,
        }
    }

    /// Its name and aliases.
    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        [self.name].into_iter().chain(self.aliases.iter().copied())
    }

    /// The model asked for, or its own.
    pub fn model(&self, asked: Option<Model>) -> Result<Model> {
        let model = asked.unwrap_or(self.models[0]);
        if self.models.contains(&model) {
            return Ok(model);
        }
        let own = self.models.iter().map(|model| model.name()).join(" or ");
        Err(Error::input(format!("`{}` does not work in the {} model; use --model {own}", self.name, model.name())))
    }

    /// An error if a setting is given that none of these algorithms reads.
    pub fn reject_unread(algorithms: &[&Self], setup: &Setup) -> Result<()> {
        let given = [
            (Setting::Support, "--support", setup.support.is_some()),
            (Setting::M, "--m", setup.m.is_some()),
            (Setting::Distribution, "--distribution", setup.distribution.is_some()),
        ];
        let unread = |setting| !algorithms.iter().any(|algorithm| algorithm.settings.contains(&setting));
        let names = || algorithms.iter().map(|algorithm| algorithm.name).join("` or `");
        match given.into_iter().find(|&(setting, _, given)| given && unread(setting)) {
            Some((_, flag, _)) => Err(Error::input(format!("{flag} means nothing to `{}`", names()))),
            None => Ok(()),
        }
    }
}
