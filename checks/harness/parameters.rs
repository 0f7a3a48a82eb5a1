//! One choice of parameters.

use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::exact::Rational;

/// A parameter of claims.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Parameter {
    /// The online cache size.
    K,
    /// The offline cache size.
    H,
    /// The heavy weight.
    M,
    /// The weights or sizes on offer.
    Weights,
    /// The support: a forgiveness threshold, or a bound on the search.
    Support,
    /// The number of pages.
    Pages,
    /// The number of requests.
    Depth,
}

impl Parameter {
    /// Every parameter, in the order printed.
    pub const ALL: [Self; 7] = [Self::K, Self::H, Self::M, Self::Weights, Self::Support, Self::Pages, Self::Depth];

    /// Its flag, without the dashes.
    pub fn name(self) -> &'static str {
        ["k", "h", "m", "weights", "support", "pages", "depth"][self as usize]
    }
}

/// A value for each parameter that a claim uses.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default)]
pub struct Parameters {
    /// See [`Parameter::K`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub k: Option<usize>,
    /// See [`Parameter::H`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub h: Option<usize>,
    /// See [`Parameter::M`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub m: Option<usize>,
    /// See [`Parameter::Weights`]. Distinct, and in rising order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weights: Option<Vec<Rational>>,
    /// See [`Parameter::Support`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub support: Option<usize>,
    /// See [`Parameter::Pages`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pages: Option<usize>,
    /// See [`Parameter::Depth`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub depth: Option<usize>,
}

impl Parameters {
    /// The cache size, for a claim whose rows have one.
    pub fn k(&self) -> usize {
        self.k.expect("the claim's rows give k")
    }

    /// The offline cache size, which is k unless given.
    pub fn h(&self) -> usize {
        self.h.unwrap_or_else(|| self.k())
    }

    /// The field of a whole-number parameter.
    pub(super) fn count_mut(&mut self, parameter: Parameter) -> Option<&mut Option<usize>> {
        match parameter {
            Parameter::K => Some(&mut self.k),
            Parameter::H => Some(&mut self.h),
            Parameter::M => Some(&mut self.m),
            Parameter::Weights => None,
            Parameter::Support => Some(&mut self.support),
            Parameter::Pages => Some(&mut self.pages),
            Parameter::Depth => Some(&mut self.depth),
        }
    }

    /// Each parameter that is set, with its value as typed.
    pub fn given(&self) -> impl Iterator<Item = (Parameter, String)> + use<> {
        let mut copy = self.clone();
        Parameter::ALL.into_iter().filter_map(move |parameter| {
            let text = match copy.count_mut(parameter) {
                Some(count) => count.map(|count| count.to_string()),
                None => copy.weights.as_ref().map(|weights| weights.iter().join(",")),
            };
            Some((parameter, text?))
        })
    }

    /// The flags that give these values, each after a space.
    pub fn flags(&self) -> String {
        self.given().map(|(parameter, value)| format!(" --{} {value}", parameter.name())).join("")
    }
}

impl fmt::Display for Parameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.given().map(|(parameter, value)| format!("{}={value}", parameter.name())).join(" "))
    }
}
