//! CLOCK as a specification: a queue whose oldest page goes to the back if its bit is set.

use crate::Result;
use crate::exact::Rational;
use crate::paging::{Cache, Distribution, Law, Page, Renaming, Role, Setup, Sketch, Start, Symmetric};

/// The cached pages with their bits, oldest first. A page is loaded with its bit equal to `SET`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clock<const SET: bool> {
    k: usize,
    queue: Vec<(Page, bool)>,
}

impl<const SET: bool> Symmetric for Clock<SET> {
    fn sketch(&self, role: Role, sketch: &mut Sketch) {
        self.queue.sketch(role, sketch);
    }

    fn rename(&mut self, renaming: &Renaming) {
        self.queue.rename(renaming);
    }
}

impl<const SET: bool> Start for Clock<SET> {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { k: setup.k, queue: Vec::new() })
    }
}

impl<const SET: bool> Distribution for Clock<SET> {
    fn serve(&mut self, page: Page) -> Rational {
        if let Some((_, bit)) = self.queue.iter_mut().find(|(cached, _)| *cached == page) {
            *bit = true;
            return Rational::ZERO;
        }
        while self.queue.len() == self.k {
            if let (spared, true) = self.queue.remove(0) {
                self.queue.push((spared, false));
            }
        }
        self.queue.push((page, SET));
        page.weight().into()
    }

    fn law(&self) -> Option<Law<Cache>> {
        Some(Law::certain(self.queue.iter().map(|&(page, _)| page).collect()))
    }
}
