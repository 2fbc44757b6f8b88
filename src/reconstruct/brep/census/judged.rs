//! Holds the true faces, once they are all among the survivors, to the rules and to the verifier.

use super::loss::{Loss, Stage, place};
use crate::evidence::{Reading, Views};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::flaws::Boundary;
use crate::reconstruct::brep::complex::ids::FaceId;
use crate::reconstruct::brep::constraints::diagnose::Demand;
use crate::reconstruct::brep::constraints::logic::Lit;
use crate::reconstruct::brep::constraints::rules::Rules;
use crate::reconstruct::brep::constraints::{diagnose, probes};
use crate::record::Tally;
use crate::verify::{Rejection, verify};
use bitvec::slice::BitSlice;

pub struct Trial<'a> {
    pub complex: &'a Complex,
    pub chosen: &'a BitSlice,
    pub views: &'a Views,
    pub deadline: &'a Deadline,
}

impl Trial<'_> {
    pub fn losses(&self, reading: &Reading) -> Result<Vec<Loss>, TimedOut> {
        let mut broken = self.crossings();
        broken.extend(self.broken_rules(reading)?);
        for flaw in Boundary::new(self.complex, self.chosen).flaws() {
            broken.push(format!("a flaw near {}", self.place_of(flaw[0].face)));
        }

        let of_the_rules = broken.into_iter().map(|what| Loss::new(Stage::Rules, what));
        Ok(of_the_rules.chain(self.rejections(reading)?).collect())
    }

    fn place_of(&self, face: FaceId) -> String {
        place(self.complex.faces[face].region.inner_point())
    }

    fn crossings(&self) -> Vec<String> {
        let mut found = Vec::new();
        for crossing in &self.complex.crossings {
            if crossing.certain && crossing.faces.iter().all(|face| self.chosen[face.index()]) {
                let [first, second] = crossing.faces.map(|face| self.place_of(face));
                found.push(format!("the faces at {first} and {second} cross"));
            }
        }
        found
    }

    fn broken_rules(&self, reading: &Reading) -> Result<Vec<String>, TimedOut> {
        let probes = probes::all(self.complex, self.views, self.deadline)?;
        let mut rules = Rules::of_solids(self.complex, true, Tally::default(), self.deadline)?;
        let demands = diagnose::demands(&mut rules, &probes.strokes, reading.side);
        let paper = diagnose::of_the_paper(&mut rules, &probes, reading.side, self.deadline)?;

        let mut wanted = Vec::new();
        for (id, _) in self.complex.living() {
            wanted.push((id, rules.faces[id].being(self.chosen[id.index()])));
        }
        let mut soft: Vec<Lit> = wanted.iter().map(|&(_, literal)| literal).collect();
        soft.extend(demands.iter().map(|demand| demand.switch));
        soft.extend(&paper);

        let solver = &mut rules.circuit.solver;
        solver.solve(&[], &soft, self.deadline)?;
        if let Some(&(face, _)) = wanted.iter().find(|&&(_, lit)| !solver.found(lit)) {
            let at = self.place_of(face);
            return Ok(vec![format!("the blocks contradict the face at {at}")]);
        }

        let mut broken = Vec::new();
        for Demand { fault, probe, .. } in
            demands.iter().filter(|demand| !solver.found(demand.switch))
        {
            let at = place(self.views.views[probe.view].frame.lift(probe.at));
            let style = probe.style;
            broken.push(format!(
                "{fault:?} {style:?} stroke of view {} at {at}",
                probe.view
            ));
        }
        if !paper.iter().all(|&literal| solver.found(literal)) {
            broken.push("an edge shows on blank paper, or hatching is wrong".into());
        }
        Ok(broken)
    }

    fn rejections(&self, reading: &Reading) -> Result<Vec<Loss>, TimedOut> {
        let sewn = self.complex.sew(self.chosen, &reading.motion);
        let mismatches = match verify(sewn, &reading.views, self.views.leniency, self.deadline)? {
            Ok(_) => Vec::new(),
            Err(Rejection::Redrawn(mismatches)) => mismatches,
            Err(other) => return Ok(vec![Loss::new(Stage::Sewing, format!("{other:?}"))]),
        };

        let mut losses = Vec::new();
        for one in mismatches {
            let at = place(self.views.views[one.view].frame.lift(one.at));
            let what = format!(
                "{:?} for {:.4} in view {} at {at}",
                one.fault, one.length, one.view
            );
            losses.push(Loss::new(Stage::Verification, what));
        }
        Ok(losses)
    }
}
