//! An offline algorithm as a specification: a rule that is shown the cached pages in the order of their next requests.

use std::sync::Arc;

use itertools::Itertools;

use crate::Result;
use crate::algorithms::multi_size::announced;
use crate::exact::Rational;
use crate::paging::{Cache, Context, Distribution, Law, Model, Page, Renaming, Role, Setup, Sketch, Start, Symmetric};

/// How an offline algorithm makes room.
pub trait EvictionRule: Symmetric + Start {
    /// The pages to evict, in order, from these cached pages. Within a class, the most distant page is listed last.
    fn evictions(&mut self, nearest_first: &[Page]) -> Vec<Page>;

    /// Inner values for the step table.
    fn notes(&self) -> Vec<(&'static str, String)> {
        Vec::new()
    }
}

/// A rule at work on a known sequence.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Foreseeing<R> {
    rule: R,
    input: Context<(Model, Arc<[Page]>)>,
    served: usize,
    cache: Cache,
}

impl<R: EvictionRule> Symmetric for Foreseeing<R> {
    fn sketch(&self, role: Role, sketch: &mut Sketch) {
        self.cache.sketch(role, sketch);
    }

    fn rename(&mut self, renaming: &Renaming) {
        self.cache.rename(renaming);
    }
}

impl<R: EvictionRule> Start for Foreseeing<R> {
    fn start(setup: &Setup) -> Result<Self> {
        let input = Context::new((setup.model, Arc::clone(announced(setup)?)));
        Ok(Self { rule: R::start(setup)?, input, served: 0, cache: Cache::new() })
    }
}

impl<R: EvictionRule> Distribution for Foreseeing<R> {
    fn serve(&mut self, page: Page) -> Rational {
        let (model, requests) = &*self.input;
        let cost = if self.cache.insert(page) { model.price(page) } else { 0 };
        self.served += 1;
        let future = &requests[self.served..];
        let wait = |page| future.iter().position(|&request| request == page).unwrap_or(future.len());
        let nearest_first = self.cache.iter().sorted_by_cached_key(|&page| (wait(page), page.weight(), page.id()));
        for victim in self.rule.evictions(nearest_first.as_slice()) {
            self.cache.remove(victim);
        }
        cost.into()
    }

    fn law(&self) -> Option<Law<Cache>> {
        Some(Law::certain(self.cache.clone()))
    }

    fn notes(&self) -> Vec<(&'static str, String)> {
        self.rule.notes()
    }
}
