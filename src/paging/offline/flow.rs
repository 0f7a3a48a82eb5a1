//! The weighted optimum as a minimum-cost flow.
//!
//! A strategy chooses the gaps between requests to a page over which it keeps that page, and each saves the page's
//! weight. One slot holds the requested page, so at most k − 1 kept gaps may pass over any request. Each of the other
//! slots is a unit of flow along the time line, which either idles or follows a gap. The time is O(k·n log n).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::next_uses;
use crate::paging::{Cache, Charge, Page, PageSet, Setup};

/// An arc of the residual network. Arcs come in pairs: `arc ^ 1` is the reverse of `arc`.
struct Arc {
    head: usize,
    room: usize,
    cost: i64,
}

/// Node t is the moment before request t.
struct Network {
    arcs: Vec<Arc>,
    leaving: Vec<Vec<usize>>,
}

impl Network {
    fn add(&mut self, tail: usize, head: usize, room: usize, cost: i64) -> usize {
        let arc = self.arcs.len();
        self.arcs.extend([Arc { head, room, cost }, Arc { head: tail, room: 0, cost: -cost }]);
        self.leaving[tail].push(arc);
        self.leaving[head].push(arc ^ 1);
        arc
    }

    fn open_arcs(&self, node: usize) -> impl Iterator<Item = (usize, &Arc)> {
        self.leaving[node].iter().map(|&index| (index, &self.arcs[index])).filter(|(_, arc)| arc.room > 0)
    }

    /// Sends up to this many units from the first node to the last along shortest paths, while that lowers the cost.
    fn send(&mut self, units: usize) {
        // Before any flow every open arc points forward, so one pass gives the distances.
        let mut distances = vec![0; self.leaving.len()];
        for node in 0..distances.len() {
            for (_, arc) in self.open_arcs(node) {
                distances[arc.head] = distances[arc.head].min(distances[node] + arc.cost);
            }
        }
        for _ in 0..units {
            let arrivals = self.shortest_paths(&mut distances);
            let mut node = distances.len() - 1;
            if distances[node] >= 0 {
                break;
            }
            while node > 0 {
                self.arcs[arrivals[node]].room -= 1;
                self.arcs[arrivals[node] ^ 1].room += 1;
                node = self.arcs[arrivals[node] ^ 1].head;
            }
        }
    }

    /// Dijkstra's algorithm, with the former distances as potentials. Updates them, and returns each node's last arc.
    /// The idle arcs have room for every unit, so every node is reached.
    fn shortest_paths(&self, distances: &mut [i64]) -> Vec<usize> {
        let (mut rises, mut arrivals) = (vec![i64::MAX; distances.len()], vec![0; distances.len()]);
        rises[0] = 0;
        // Most arcs lie on shortest paths. Nodes that they reach are final at once, and skip the heap.
        let (mut settled, mut queue) = (vec![(0, 0)], BinaryHeap::new());
        while let Some((rise, node)) = settled.pop().or_else(|| queue.pop().map(|Reverse(next)| next)) {
            if rise > rises[node] {
                continue;
            }
            for (index, arc) in self.open_arcs(node) {
                let further = rise + arc.cost + distances[node] - distances[arc.head];
                if further < rises[arc.head] {
                    (rises[arc.head], arrivals[arc.head]) = (further, index);
                    if further == rise {
                        settled.push((further, arc.head));
                    } else {
                        queue.push(Reverse((further, arc.head)));
                    }
                }
            }
        }
        distances.iter_mut().zip(rises).for_each(|(distance, rise)| *distance += rise);
        arrivals
    }
}

/// For each request, whether an optimal strategy keeps its page until the next request to it. When evictions are
/// paid for, the end of the input counts as such a request.
fn kept_gaps(setup: &Setup, requests: &[Page]) -> Vec<bool> {
    let (n, spare) = (requests.len(), setup.k - 1);
    let mut network = Network { arcs: Vec::with_capacity(4 * n), leaving: vec![Vec::new(); n + 1] };
    let (mut kept, mut gaps) = (vec![false; n], Vec::new());
    for (now, next) in next_uses(requests).into_iter().enumerate() {
        network.add(now, now + 1, spare, 0);
        let next = if setup.charge == Charge::Evict { next.min(n) } else { next };
        if next == now + 1 {
            kept[now] = true;
        } else if next <= n {
            gaps.push((now, network.add(now + 1, next, 1, -i64::from(requests[now].weight()))));
        }
    }
    network.send(spare);
    for (now, arc) in gaps {
        kept[now] = network.arcs[arc].room == 0;
    }
    kept
}

/// The optimal cost from an empty cache: every request is paid for, except one for each kept gap.
pub fn optimal_cost(setup: &Setup, requests: &[Page]) -> u64 {
    let paid = requests.iter().zip(kept_gaps(setup, requests)).filter(|(_, kept)| !kept);
    paid.map(|(page, _)| u64::from(page.weight())).sum()
}

/// The cache after each request under an optimal strategy that evicts only when it must.
pub fn optimal_caches(setup: &Setup, requests: &[Page]) -> Vec<Cache> {
    let (mut cache, mut unwanted) = (Cache::new(), PageSet::new());
    let serve = |(&page, kept): (&Page, bool)| {
        unwanted.remove(page);
        if cache.insert(page) && cache.len() > setup.k {
            let victim = unwanted.iter().next().expect("at most k − 1 kept gaps pass over a request");
            unwanted.remove(victim);
            cache.remove(victim);
        }
        if !kept {
            unwanted.insert(page);
        }
        cache.clone()
    };
    requests.iter().zip(kept_gaps(setup, requests)).map(serve).collect()
}
