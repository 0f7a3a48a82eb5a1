//! The transport problem: the cheapest way to move one distribution of mass onto another.

use itertools::{Itertools, iproduct};

use super::Rational;

/// A cheapest plan, which has been checked against a solution of the dual program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transport {
    /// Its cost: the transport distance.
    pub cost: Rational,
    /// For each source, the mass that it sends to each sink.
    pub plan: Vec<Vec<Rational>>,
}

impl Transport {
    /// Moves `supply` onto `demand`, at `distance(source, sink)` for each unit of mass.
    ///
    /// # Panics
    /// If the two totals differ.
    pub fn solve(supply: &[Rational], demand: &[Rational], distance: impl Fn(usize, usize) -> u64) -> Self {
        assert_eq!(supply.iter().sum::<Rational>(), demand.iter().sum(), "supply and demand must be equal");
        let row = |source| {
            (0..demand.len())
                .map(|sink| i64::try_from(distance(source, sink)).expect("a distance is below 2^63"))
                .collect()
        };
        let mut flow = Flow {
            distances: (0..supply.len()).map(row).collect(),
            plan: vec![vec![Rational::ZERO; demand.len()]; supply.len()],
            unmet: demand.to_vec(),
            source_prices: vec![0; supply.len()],
            sink_prices: vec![0; demand.len()],
        };
        for (source, mass) in supply.iter().enumerate() {
            let mut left = mass.clone();
            while left.is_positive() {
                left -= flow.send(source, &left);
            }
        }
        let cost = flow.certified_cost(supply, demand).expect("the plan and its prices disagree");
        Self { cost, plan: flow.plan }
    }
}

/// A partial plan. The two prices of a pair never exceed its distance, and equal it wherever mass moves.
struct Flow {
    distances: Vec<Vec<i64>>,
    plan: Vec<Vec<Rational>>,
    unmet: Vec<Rational>,
    source_prices: Vec<i64>,
    sink_prices: Vec<i64>,
}

impl Flow {
    fn slack(&self, source: usize, sink: usize) -> i64 {
        self.distances[source][sink] - self.source_prices[source] - self.sink_prices[sink]
    }

    /// Sends up to `mass` along a shortest path to a sink with unmet demand, and returns how much went.
    fn send(&mut self, start: usize, mass: &Rational) -> Rational {
        let sinks = 0..self.unmet.len();
        // Dijkstra's algorithm: each sink's distance and the source before it, and each source's sink before it.
        let mut nearest = sinks.clone().map(|sink| (self.slack(start, sink), start)).collect_vec();
        let mut reached = vec![None; self.plan.len()];
        reached[start] = Some((0, None));
        let mut settled = vec![false; sinks.len()];
        let end = loop {
            let open = sinks.clone().filter(|&sink| !settled[sink]);
            let sink = open.min_by_key(|&sink| (nearest[sink].0, self.unmet[sink].is_zero())).expect("demand is left");
            if self.unmet[sink].is_positive() {
                break sink;
            }
            settled[sink] = true;
            let length = nearest[sink].0;
            for (source, known) in reached.iter_mut().enumerate() {
                if known.is_none() && self.plan[source][sink].is_positive() {
                    *known = Some((length, Some(sink)));
                    for next in sinks.clone().filter(|&next| !settled[next]) {
                        nearest[next] = nearest[next].min((length + self.slack(source, next), source));
                    }
                }
            }
        };
        for (price, known) in self.source_prices.iter_mut().zip(&reached) {
            *price += known.map_or(0, |(length, _)| nearest[end].0 - length);
        }
        for sink in sinks.filter(|&sink| settled[sink]) {
            self.sink_prices[sink] -= nearest[end].0 - nearest[sink].0;
        }

        let former = |source: usize| reached[source].and_then(|(_, sink)| sink);
        let path =
            std::iter::successors(Some(end), |&sink| former(nearest[sink].1)).map(|sink| (nearest[sink].1, sink));
        let rerouted = path.clone().filter_map(|(source, _)| Some(&self.plan[source][former(source)?]));
        let sent = rerouted.fold(mass.min(&self.unmet[end]), Ord::min).clone();
        for (source, sink) in path {
            self.plan[source][sink] += &sent;
            former(source).into_iter().for_each(|old| self.plan[source][old] -= &sent);
        }
        self.unmet[end] -= &sent;
        sent
    }

    /// The plan's cost, if it and the prices are feasible and have the same value, which makes both optimal.
    fn certified_cost(&self, supply: &[Rational], demand: &[Rational]) -> Option<Rational> {
        let pairs = iproduct!(0..supply.len(), 0..demand.len());
        let moving = pairs.clone().filter(|&(source, sink)| !self.plan[source][sink].is_zero());
        let cost: Rational = moving.map(|(source, sink)| &self.plan[source][sink] * self.distances[source][sink]).sum();
        let priced = supply.iter().zip(&self.source_prices).chain(demand.iter().zip(&self.sink_prices));
        let sent = self.plan.iter().map(|row| row.iter().sum::<Rational>());
        let received = (0..demand.len()).map(|sink| self.plan.iter().map(|row| &row[sink]).sum::<Rational>());
        let conditions = [
            sent.chain(received).eq(supply.iter().chain(demand).cloned()),
            !self.plan.iter().flatten().any(Rational::is_negative),
            pairs.into_iter().all(|(source, sink)| self.slack(source, sink) >= 0),
            cost == priced.map(|(mass, &price)| mass * price).sum(),
        ];
        (conditions == [true; 4]).then_some(cost)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::exact::ratio;

    #[test]
    fn mass_is_rerouted_when_the_greedy_choice_is_wrong() {
        let half = [ratio(1, 2), ratio(1, 2)];
        let transport = Transport::solve(&half, &[ratio(2, 3), ratio(1, 3)], |from, to| [[0, 1], [1, 9]][from][to]);
        assert_eq!(transport.plan, [[ratio(1, 6), ratio(1, 3)], [ratio(1, 2), 0.into()]]);
        assert_eq!(transport.cost, ratio(5, 6));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        #[test]
        fn the_cost_is_that_of_the_best_matching_of_unit_masses(
            units in prop::collection::vec((0usize..4, 0usize..4), 1..7),
            distances in prop::array::uniform4(prop::array::uniform4(0u64..9)),
        ) {
            let (from, to): (Vec<_>, Vec<_>) = units.iter().copied().unzip();
            let masses = |places: &[usize]| (0..4).map(|at| ratio(places.iter().filter(|&&it| it == at).count(), 7)).collect_vec();
            let matchings = to.iter().permutations(to.len());
            let best = matchings.map(|to| from.iter().zip(to).map(|(&a, &b)| distances[a][b]).sum::<u64>()).min();
            let transport = Transport::solve(&masses(&from), &masses(&to), |a, b| distances[a][b]);
            prop_assert_eq!(transport.cost, ratio(best.unwrap(), 7));
        }
    }
}
