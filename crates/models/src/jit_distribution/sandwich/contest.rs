//! A linear programme over only the contested arcs, which shares out the docks exactly.
//!
//! Its columns are changes to a base flow, on the arcs where some other flow has differed from it. Its dual prices are
//! the next tolls. Once the cheapest flows at those tolls bring no new arc, its optimum is that of the whole model.

use std::collections::HashMap;

use moea_exact::{Solver, Status};

use crate::jit_distribution::flows::{Negotiation, SOURCE, Weights};
use crate::task::Task;

pub(super) struct Contest {
    solver: Solver,
    weights: Weights,
    /// By dock, the overload or the room that is only rounding.
    tolerances: Vec<f64>,
    /// Why the last solve gave no ruling, unless that was the time.
    pub doubt: Option<String>,
    /// By product and arc.
    base: Vec<Vec<f64>>,
    contested: Vec<Vec<bool>>,
    /// The product and the arc of each column. Before these come an overload and a spare room for each dock.
    arcs: Vec<(usize, usize)>,
    /// The row that balances a product at a node. Before these comes a row for each dock.
    balances: HashMap<(usize, usize), usize>,
}

/// The best flows on the contested arcs.
pub(super) struct Ruling {
    /// By product and arc.
    pub amounts: Vec<Vec<f64>>,
    /// By dock.
    pub tolls: Vec<f64>,
    /// Each dock that is overloaded, and by how much.
    pub overloads: Vec<(usize, f64)>,
    /// Whether a wider range of tolls could change the flows.
    pub is_hemmed_in: bool,
}

impl Contest {
    /// The base is the negotiation's flows, which must meet all demand and may overload docks.
    pub fn new(negotiation: &Negotiation, weights: Weights) -> Self {
        let mut solver = Solver::empty();
        for dock in 0..negotiation.tolls.len() {
            let room = -negotiation.excess(dock);
            let row = solver.add_row(room, room, &[]);
            for sign in [-1.0, 1.0] {
                solver.add_column(0.0, 0.0, f64::INFINITY, &[(row, sign)]);
            }
        }
        let base: Vec<_> = negotiation.amounts().into_iter().map(<[f64]>::to_vec).collect();
        let contested = base.iter().map(|amounts| vec![false; amounts.len()]).collect();
        let tolerances =
            (0..negotiation.tolls.len()).map(|dock| negotiation.networks.tolerance(dock)).collect();
        Contest {
            solver,
            weights,
            tolerances,
            doubt: None,
            base,
            contested,
            arcs: Vec::new(),
            balances: HashMap::new(),
        }
    }

    /// Makes the negotiation's flows possible in the programme. Returns whether that took any new arc.
    pub fn admit(&mut self, negotiation: &Negotiation, task: &Task) -> bool {
        let (networks, known) = (&negotiation.networks, self.arcs.len());
        for (product, (network, flow)) in
            networks.products.iter().zip(&negotiation.flows).enumerate()
        {
            for arc in network.priced.clone() {
                let base = self.base[product][arc];
                if self.contested[product][arc]
                    || (flow.amounts()[arc] - base).abs() <= network.dust
                {
                    continue;
                }
                if task.is_over() {
                    return true;
                }
                let (tail, head, capacity) = flow.arc(arc);
                let (head, dock) = networks.behind(head);
                let mut entries = Vec::from_iter(dock.map(|dock| (dock, 1.0)));
                for (node, sign) in
                    [(tail, -1.0), (head, 1.0)].into_iter().filter(|&(node, _)| node != SOURCE)
                {
                    let row = self
                        .balances
                        .entry((product, node))
                        .or_insert_with(|| self.solver.add_row(0.0, 0.0, &[]));
                    entries.push((*row, sign));
                }
                self.solver.add_column(
                    network.weighted_cost(arc, self.weights),
                    -base,
                    capacity - base,
                    &entries,
                );
                self.contested[product][arc] = true;
                self.arcs.push((product, arc));
            }
        }
        self.arcs.len() > known
    }

    /// Solves with each toll held within `reach` of its centre, which keeps the tolls from swinging.
    /// `None` if the time ran out or HiGHS failed.
    pub fn solve(&mut self, centre: &[f64], reach: f64, task: &Task) -> Option<Ruling> {
        let costs: Vec<f64> =
            centre.iter().flat_map(|toll| [toll + reach, -(toll - reach).max(0.0)]).collect();
        self.solver.set_costs(&costs);
        task.confine(&mut self.solver);
        if task.is_over() {
            return None;
        }
        let outcome = self.solver.solve();
        self.doubt = outcome.doubt.or(outcome.failure);
        let values = outcome.values.filter(|_| outcome.status == Status::Optimal)?;
        let (slacks, changes) = values.split_at(costs.len());
        let mut amounts = self.base.clone();
        for (&(product, arc), change) in self.arcs.iter().zip(changes) {
            amounts[product][arc] += change;
        }
        let overloads = slacks.iter().copied().step_by(2).enumerate();
        Some(Ruling {
            amounts,
            tolls: outcome.row_duals[..centre.len()].iter().map(|dual| (-dual).max(0.0)).collect(),
            overloads: overloads
                .filter(|&(dock, overload)| overload > self.tolerances[dock])
                .collect(),
            is_hemmed_in: (0..costs.len())
                .any(|column| slacks[column] > self.tolerances[column / 2] && costs[column] != 0.0),
        })
    }
}

/// Whether the products can share the docks.
pub(crate) enum Fit {
    /// Flows that do, by product and arc.
    Feasible(Vec<Vec<f64>>),
    /// It is proven that they cannot. These are the overloads by dock, with the least sum that was found in time.
    Overloaded(Vec<(usize, f64)>),
    /// With the reason, unless that is the time.
    Unknown(Option<String>),
}

/// Minimises the sum of the overloads. The negotiation's flows must meet all demand.
pub(crate) fn least_overload(negotiation: &mut Negotiation, task: &Task) -> Fit {
    let is_over = &|| task.is_over();
    negotiation.set_weights([0.0; 2]);
    negotiation.use_room(is_over);
    let mut contest = Contest::new(negotiation, [0.0; 2]);
    // With tolls from 0 to 1, each unit of overload counts 1, and the Lagrangian bound is one on their sum.
    let centre = vec![0.0; negotiation.tolls.len()];
    let (mut proven_overloads, mut bound) = (None, 0.0);
    while let Some(Ruling { amounts, tolls, overloads, .. }) = contest.solve(&centre, 1.0, task) {
        if overloads.is_empty() {
            return Fit::Feasible(amounts);
        }
        negotiation.tolls = tolls;
        let Some(proven) = negotiation.relax(is_over) else { break };
        bound = proven.max(bound);
        let total: f64 = overloads.iter().map(|(_, overload)| overload).sum();
        let rounding: f64 = contest
            .tolerances
            .iter()
            .zip(&negotiation.tolls)
            .map(|(slack, toll)| slack * toll)
            .sum();
        if proven > rounding.max(1e-3 * total) {
            proven_overloads = Some(overloads);
        }
        if bound >= total * (1.0 - 1e-9) || !contest.admit(negotiation, task) {
            break;
        }
    }
    let unsettled = || {
        "the products overload a receiving capacity by too little to prove that they must"
            .to_owned()
    };
    let doubt = (!task.is_over()).then(|| contest.doubt.unwrap_or_else(unsettled));
    proven_overloads.map_or(Fit::Unknown(doubt), Fit::Overloaded)
}
