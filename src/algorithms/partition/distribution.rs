//! The tournament. From the oldest layer on, each layer joins the survivors, and uniformly random pages drop out
//! until there is one survivor for each layer so far.

use super::profile::{self, Profile};
use crate::Result;
use crate::exact::{Rational, ratio};
use crate::paging::{Cache, Distribution, Law, Layers, Marginals, Page, PageSet, Setup, Start};

/// PARTITION as a function of the offset function.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Partition {
    layers: Layers,
}
crate::symmetric!(Partition { layers });

impl Partition {
    /// The algorithm at this offset function.
    pub fn at(layers: Layers) -> Self {
        Self { layers }
    }

    /// The tournament, with only the number of survivors in each cell kept.
    fn profiles(&self, cells: &[PageSet]) -> Law<Profile> {
        let homes = profile::homes(cells, &self.layers);
        let drop_one = |survivors: &Profile| {
            let total: usize = survivors.iter().sum();
            Law::from_weighted((0..cells.len()).filter(|&cell| survivors[cell] > 0).map(|cell| {
                let mut fewer = survivors.clone();
                fewer[cell] -= 1;
                (fewer, ratio(survivors[cell], total))
            }))
        };
        let mut law = Law::certain(vec![0; cells.len()]);
        for (round, layer) in self.layers.oldest_first().iter().enumerate() {
            let joining = |cell: usize| if homes[cell] == Some(round) { cells[cell].len() } else { 0 };
            law =
                law.map(|survivors| survivors.iter().enumerate().map(|(cell, count)| count + joining(cell)).collect());
            law = (1..layer.len()).fold(law, |law, _| law.and_then(drop_one));
        }
        law
    }
}

impl Start for Partition {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self::at(Layers::empty(setup.k)))
    }
}

impl Distribution for Partition {
    fn serve(&mut self, page: Page) -> Rational {
        let cells = profile::cells(&self.layers, page);
        let before = self.profiles(&cells);
        self.layers.request(page);
        profile::transport(&cells, &before, &self.profiles(&cells)).cost
    }

    fn law(&self) -> Option<Law<Cache>> {
        let round = |law: Law<Cache>, (layer, places): (&PageSet, usize)| {
            law.and_then(|survivors| Law::uniform(survivors.union(layer).subsets(places)))
        };
        Some(self.layers.oldest_first().iter().zip(1..).fold(Law::certain(Cache::new()), round))
    }

    fn law_size(&self) -> f64 {
        self.layers.most_valid_caches()
    }

    fn marginals(&self) -> Marginals {
        let (mut marginals, mut chance) = (Marginals::new(), Rational::ONE);
        for (earlier, layer) in self.layers.oldest_first().iter().enumerate().rev() {
            chance *= ratio(earlier + 1, earlier + layer.len());
            marginals.extend(layer.iter().map(|page| (page, chance.clone())));
        }
        marginals
    }

    fn notes(&self) -> Vec<(&'static str, String)> {
        self.layers.notes()
    }
}
