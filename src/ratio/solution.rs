//! Computes a ratio from start to finish.

use std::fmt;
use std::str::FromStr;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::certificate::Certificate;
use super::contest::{Contest, Problem};
use super::lap::{Lap, Runner};
use super::long_laps::best_long_lap;
use super::machine::Machine;
use super::product::{Node, Product};
use super::solver::{Answer, Edges, greatest_cycle_ratio};
use crate::exact::Rational;
use crate::paging::Distribution;
use crate::search::{Charges, Exploration, Limits, blocks, explore};
use crate::{Error, Result};

/// A competitive ratio.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub enum Value {
    /// A number.
    Finite(Rational),
    /// Some input costs the algorithm ever more, and its opponent nothing more.
    Unbounded,
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(ratio) => ratio.fmt(f),
            Self::Unbounded => f.pad("unbounded"),
        }
    }
}

impl From<Value> for String {
    fn from(value: Value) -> Self {
        value.to_string()
    }
}

impl TryFrom<String> for Value {
    type Error = Error;
    fn try_from(text: String) -> Result<Self> {
        if text == "unbounded" { Ok(Self::Unbounded) } else { Rational::from_str(&text).map(Self::Finite) }
    }
}

impl Lap {
    /// The ratio that repeating it shows.
    fn ratio(&self) -> Value {
        if self.opponent_cost.is_zero() { Value::Unbounded } else { Value::Finite(&self.cost / &self.opponent_cost) }
    }
}

/// A whole graph, small enough to draw.
#[derive(Clone, Debug)]
pub struct Drawing {
    /// The lines of text in each node.
    pub nodes: Vec<Vec<String>>,
    /// Each edge's ends and charges, and whether it lies on the worst cycle.
    pub edges: Vec<(usize, usize, Charges, bool)>,
}

/// A computed ratio. It serializes as a result of `check ratio`.
#[derive(Clone, Debug, Serialize)]
pub struct Solution {
    /// The question.
    #[serde(flatten)]
    pub problem: Problem,
    /// The ratio, or a lower bound on it.
    pub ratio: Value,
    /// Whether it is the ratio itself. If not, the states did not close, and it is only a lower bound.
    pub exact: bool,
    /// The least constant with cost ≤ ratio · opponent's cost + constant on every input, from empty caches.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub additive_constant: Option<Rational>,
    /// The nodes of the graph.
    pub states: usize,
    /// Its edges.
    pub edges: usize,
    /// An input that shows the ratio; absent only for a lower bound of 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Lap>,
    /// The proof, if it was asked for and the ratio is exact.
    #[serde(skip)]
    pub certificate: Option<Certificate>,
    /// The graph, if it has at most [`Drawing::MOST_NODES`] nodes.
    #[serde(skip)]
    pub drawing: Option<Drawing>,
}

/// Everything that was computed, for the code that writes it up.
pub(super) struct Solved<'a> {
    pub machine: &'a Machine<'a>,
    pub states: &'a Exploration<Machine<'a>>,
    pub product: &'a Product,
    pub graph: &'a Exploration<Product>,
    pub potential: Option<&'a (dyn Fn(usize) -> Rational + Send + Sync)>,
}

/// The contest's ratio, with a certificate if `certify`.
pub fn solve(contest: &Contest, certify: bool, limits: &Limits) -> Result<Solution> {
    let machine = Machine { contest, charges: Default::default() };
    let states = machine.explore(limits)?;
    let product = Product::new(&machine, &states, limits)?;
    let graph = explore(&product, Node::START, limits).finished()?;
    let edges =
        Edges { offsets: &graph.offsets, targets: &graph.targets, labels: &graph.labels, charges: &product.charges };
    let answer = greatest_cycle_ratio(edges, Rational::ZERO, limits)?;
    let (mut ratio, cycle, potential) = match &answer {
        Answer::Unbounded { cycle } => (Value::Unbounded, cycle, None),
        Answer::Bounded { ratio, cycle, potential } => (Value::Finite(ratio.clone()), cycle, Some(&**potential)),
    };
    let closed = !machine.is_frontier(states.nodes.len() - 1);
    let solved = Solved {
        machine: &machine,
        states: &states,
        product: &product,
        graph: &graph,
        potential: potential.filter(|_| closed),
    };
    let mut witness = cycle.first().map(|&first| solved.replay(edges, edges.source(first), cycle)).transpose()?;
    if witness.as_ref().is_some_and(|lap| lap.ratio() != ratio) {
        return Err(Error::Internal("the worst input has another ratio on real page names".into()));
    }
    let exact = closed || ratio == Value::Unbounded;
    if !exact
        && contest.problem.against.is_none()
        && let Some(lap) = best_long_lap(contest, limits)?.filter(|lap| lap.ratio() > ratio)
    {
        (ratio, witness) = (lap.ratio(), Some(lap));
    }
    Ok(Solution {
        problem: contest.problem.clone(),
        exact,
        additive_constant: solved.potential.map(|potential| potential(0)),
        states: graph.nodes.len(),
        edges: graph.targets.len(),
        certificate: (certify && exact).then(|| solved.certificate(&ratio, &witness)),
        drawing: (graph.nodes.len() <= Drawing::MOST_NODES).then(|| solved.drawing(edges, cycle)),
        ratio,
        witness,
    })
}

impl Drawing {
    /// More nodes than this make no readable picture.
    pub const MOST_NODES: usize = 150;
}

impl Solved<'_> {
    /// Runs a shortest path to a node, and then a cycle through it, on real names.
    fn replay(&self, edges: Edges<'_>, node: usize, cycle: &[usize]) -> Result<Lap> {
        let mut runner = Runner::new(self.machine);
        let follow = |runner: &mut Runner<'_>, edge: usize| {
            let (source, mut moves) = (edges.source(edge), Vec::new());
            self.product.moves(self.graph.nodes[source], |slot, response, _, _| moves.push((slot, response)));
            let (slot, response) = moves[edge - edges.offsets[source]];
            runner.play(slot, response, self.potential.map(|potential| potential(edges.targets[edge] as usize)))
        };
        for (from, to) in self.graph.path_to(node).into_iter().tuple_windows() {
            follow(
                &mut runner,
                edges.out_of(from).find(|&edge| edges.targets[edge] as usize == to).expect("a parent has that edge"),
            )?;
        }
        let start = runner.clone();
        cycle.iter().try_for_each(|&edge| follow(&mut runner, edge))?;
        runner.lap_since(&start)
    }

    fn drawing(&self, edges: Edges<'_>, cycle: &[usize]) -> Drawing {
        let describe = |(index, &node): (usize, &Node)| {
            let players @ (algorithm, rival) = &self.states.nodes[node.state()];
            let masses = |player: &crate::paging::AnyDistribution| {
                player
                    .marginals()
                    .iter()
                    .map(|(page, mass)| if mass.is_integer() { page.to_string() } else { format!("{page}={mass}") })
                    .join(" ")
            };
            let (blocks, counts) = (blocks(players), self.product.counts(node));
            let held = counts.iter().enumerate().flat_map(|(slot, &count)| {
                let blocks = &blocks;
                (0..count as usize)
                    .map(move |place| blocks.get(slot).map_or("?".to_owned(), |block| block[place].to_string()))
            });
            let opponent = rival
                .as_ref()
                .map_or_else(|| format!("offline: {}", held.format(" ")), |rival| format!("rival: {}", masses(rival)));
            [format!("cache: {}", masses(algorithm)), opponent]
                .into_iter()
                .chain(self.potential.map(|potential| format!("Φ = {}", potential(index))))
                .collect()
        };
        let edge = |edge: usize| {
            (edges.source(edge), edges.targets[edge] as usize, edges.charges_of(edge).clone(), cycle.contains(&edge))
        };
        let idle =
            |(from, to, charges, _): &(usize, usize, Charges, bool)| from == to && *charges == Charges::default();
        let edges = (0..edges.targets.len()).map(edge).filter(|edge| !idle(edge)).unique().collect();
        Drawing { nodes: self.graph.nodes.iter().enumerate().map(describe).collect(), edges }
    }
}
