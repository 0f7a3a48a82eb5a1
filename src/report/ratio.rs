//! A ratio as text.

use std::fmt;

use itertools::Itertools;

use super::claim::step_table;
use crate::ratio::{Solution, Value};

impl fmt::Display for Solution {
    /// The alternate form, `{:#}`, adds a row for each request of the worst input.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimal = match &self.ratio {
            Value::Finite(ratio) if !ratio.is_integer() => format!(" ≈ {:.6}", ratio.approximate()),
            _ => String::new(),
        };
        let relation = if self.exact { "ratio" } else { "ratio at least" };
        writeln!(f, "{}: {relation} {}{decimal}", self.problem, self.ratio)?;
        if !self.exact {
            writeln!(f, "    This is only a lower bound: the states did not close, so the ratio may be larger.")?;
        }
        self.additive_constant.iter().try_for_each(|constant| writeln!(f, "    additive constant: {constant}"))?;
        writeln!(f, "    graph:    {} states, {} edges", self.states, self.edges)?;
        let Some(lap) = &self.witness else { return Ok(()) };
        let renaming = lap.renaming.iter().map(|(from, to)| format!("{from}→{to}")).join(" ");
        let or_none = |text: String| if text.is_empty() { "none".to_owned() } else { text };
        writeln!(f, "    prefix:   {}", or_none(lap.prefix.join(" ")))?;
        writeln!(f, "    lap:      {}", lap.cycle.join(" "))?;
        writeln!(f, "    renaming: {}", or_none(renaming))?;
        let settles = if lap.steps.is_empty() { "in the long run at least " } else { "" };
        let opponent = self.problem.against.as_deref().unwrap_or("offline");
        writeln!(
            f,
            "    each lap: {} pays {settles}{}, {opponent} pays {}",
            self.problem.algorithm, lap.cost, lap.opponent_cost
        )?;
        if f.alternate() {
            f.write_str(&textwrap::indent(&step_table(&lap.steps).to_string(), "      "))?;
        }
        Ok(())
    }
}
