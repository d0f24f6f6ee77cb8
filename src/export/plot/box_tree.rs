//! A tree of rectangles, to find the few that matter among many.

use std::ops::Range;

use crate::drawing::Bounds;

const LEAF_ITEMS: usize = 8;

/// Items are numbered in the order in which they were given.
pub struct BoxTree {
    /// From 1. The children of a node are twice its number, and the next.
    nodes: Vec<Node>,
    /// Those of a node lie side by side, the first half under its first child.
    items: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
pub struct Node {
    pub bounds: Bounds,
    /// The highest number under it.
    pub last_item: u32,
}

impl BoxTree {
    pub fn new(count: usize, bounds_of: &dyn Fn(usize) -> Bounds) -> Self {
        let nodes = vec![Node::default(); 2 * count.div_ceil(LEAF_ITEMS).next_power_of_two()];
        let mut tree = Self { nodes, items: Vec::new() };
        let mut items: Vec<_> = (0..count).map(|item| (item as u32, bounds_of(item))).collect();
        tree.build(1, &mut items);
        tree.items = items.iter().map(|&(item, _)| item).collect();
        tree
    }

    fn build(&mut self, node: usize, items: &mut [(u32, Bounds)]) {
        let bounds = items.iter().fold(Bounds::EMPTY, |all, (_, bounds)| all.union(*bounds));
        self.nodes[node] = Node { bounds, last_item: items.iter().map(|&(item, _)| item).max().unwrap_or(0) };
        if items.len() > LEAF_ITEMS {
            let ([width, height], half) = (bounds.half_size(), items.len() / 2);
            let place =
                |(_, own): &(u32, Bounds)| if width > height { own.min.x + own.max.x } else { own.min.y + own.max.y };
            items.select_nth_unstable_by(half, |one, other| place(one).total_cmp(&place(other)));
            let (first, second) = items.split_at_mut(half);
            self.build(2 * node, first);
            self.build(2 * node + 1, second);
        }
    }

    /// Visits the items under the nodes that `enters` accepts. Both may use `state`, so the search can narrow.
    pub fn search<State>(
        &self,
        state: &mut State,
        enters: &impl Fn(&State, &Node) -> bool,
        visit: &mut impl FnMut(&mut State, usize),
    ) {
        self.descend(1, 0..self.items.len(), state, enters, visit);
    }

    fn descend<State>(
        &self,
        node: usize,
        items: Range<usize>,
        state: &mut State,
        enters: &impl Fn(&State, &Node) -> bool,
        visit: &mut impl FnMut(&mut State, usize),
    ) {
        if items.is_empty() || !enters(state, &self.nodes[node]) {
            return;
        }
        if items.len() <= LEAF_ITEMS {
            for &item in &self.items[items] {
                visit(state, item as usize);
            }
            return;
        }
        let middle = items.start + items.len() / 2;
        let mut halves = [(2 * node, items.start..middle), (2 * node + 1, middle..items.end)];
        // The larger comes first, as it narrows a search most.
        let girth = |node: usize| self.nodes[node].bounds.half_size().iter().sum::<f64>();
        if girth(2 * node + 1) > girth(2 * node) {
            halves.swap(0, 1);
        }
        for (child, items) in halves {
            self.descend(child, items, state, enters, visit);
        }
    }
}
