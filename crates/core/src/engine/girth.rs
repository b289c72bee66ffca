//! The shortest cycle of a Tanner graph, by a breadth-first search from each bit (Itai and Rodeh 1978, "Finding a
//! minimum circuit in a graph").

use crate::codes::Tanner;

/// The edges of a shortest cycle, in order round it from its first bit. A graph with no cycle has none.
pub fn shortest_cycle(graph: &Tanner) -> Option<Vec<usize>> {
    let mut search = CycleSearch::new(graph);
    let mut best: Option<Vec<usize>> = None;
    for bit in 0..graph.bits() {
        let to_beat = best.as_ref().map_or(usize::MAX, Vec::len);
        if to_beat == 4 {
            break;
        }
        best = search.cycle_from(bit, to_beat).or(best);
        search.remove(bit);
    }
    best
}

/// The nodes are the bits, and after them the checks.
struct CycleSearch {
    /// For each node, its edges and where they lead.
    neighbours: Vec<Vec<(usize, usize)>>,
    /// A node's edges to nodes that are left. It is 0 once the node is known to lie on no new cycle.
    degrees: Vec<usize>,
    reached: Vec<Option<Arrival>>,
}

#[derive(Clone, Copy)]
struct Arrival {
    root: usize,
    depth: usize,
    /// The edge and the node before, except at the root.
    by: Option<(usize, usize)>,
}

impl CycleSearch {
    fn new(graph: &Tanner) -> CycleSearch {
        let mut neighbours = vec![Vec::new(); graph.bits() + graph.checks()];
        for edge in 0..graph.edges() {
            let (check, bit) = graph.ends(edge);
            neighbours[bit].push((edge, graph.bits() + check));
            neighbours[graph.bits() + check].push((edge, bit));
        }
        let degrees = neighbours.iter().map(Vec::len).collect();
        let mut search = CycleSearch { reached: vec![None; neighbours.len()], neighbours, degrees };
        for node in 0..search.degrees.len() {
            if search.degrees[node] == 1 {
                search.remove(node);
            }
        }
        search
    }

    /// Removes a node, and then every node that is left with one edge. This stops later searches from walking the same
    /// chain.
    fn remove(&mut self, node: usize) {
        let mut dangling = vec![node];
        while let Some(node) = dangling.pop() {
            if std::mem::take(&mut self.degrees[node]) > 0 {
                for &(_, next) in &self.neighbours[node] {
                    self.degrees[next] = self.degrees[next].saturating_sub(1);
                    if self.degrees[next] == 1 {
                        dangling.push(next);
                    }
                }
            }
        }
    }

    /// Finds the first two paths from the root that meet, if their total length is below `to_beat`. If they share their
    /// first edges, there is a shorter cycle, which a later root will find.
    fn cycle_from(&mut self, root: usize, to_beat: usize) -> Option<Vec<usize>> {
        self.reached[root] = Some(Arrival { root, depth: 0, by: None });
        let mut queue = std::collections::VecDeque::from([(root, 0)]);
        while let Some((node, depth)) = queue.pop_front() {
            if self.degrees[node] == 0 || 2 * (depth + 1) >= to_beat {
                break;
            }
            for &(edge, next) in self.neighbours[node].iter().filter(|&&(_, next)| self.degrees[next] > 0) {
                match self.reached[next].filter(|arrival| arrival.root == root) {
                    Some(arrival) if arrival.depth < depth => {}
                    Some(_) => {
                        let outward = self.way_back(next).into_iter().rev();
                        return Some(outward.chain([edge]).chain(self.way_back(node)).collect());
                    }
                    None => {
                        self.reached[next] = Some(Arrival { root, depth: depth + 1, by: Some((edge, node)) });
                        queue.push_back((next, depth + 1));
                    }
                }
            }
        }
        None
    }

    fn way_back(&self, node: usize) -> Vec<usize> {
        let before = |node: usize| self.reached[node]?.by;
        std::iter::successors(before(node), |&(_, node)| before(node)).map(|(edge, _)| edge).collect()
    }
}
