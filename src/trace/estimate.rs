//! The mean of independent runs, with a confidence interval. These are statistics, never verdicts.

use std::f64::consts::FRAC_PI_2;

/// The confidence level of every interval.
pub const CONFIDENCE: f64 = 0.95;

/// The mean of a sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The sample mean.
    pub mean: f64,
    /// Half the width of Student's interval at the level [`CONFIDENCE`]. A single run has none.
    pub margin: Option<f64>,
}

impl Estimate {
    /// The estimate from `sample`, which must not be empty.
    pub(crate) fn of(sample: &[u64]) -> Self {
        let count = sample.len() as f64;
        let mean = sample.iter().map(|&value| u128::from(value)).sum::<u128>() as f64 / count;
        let margin = (sample.len() > 1).then(|| {
            let variance = sample.iter().map(|&value| (value as f64 - mean).powi(2)).sum::<f64>() / (count - 1.0);
            student_quantile(sample.len() - 1) * (variance / count).sqrt()
        });
        Self { mean, margin }
    }

    /// The two ends of the interval.
    pub fn interval(&self) -> Option<[f64; 2]> {
        self.margin.map(|margin| [self.mean - margin, self.mean + margin])
    }
}

/// The t with P(|T| ≤ t) = [`CONFIDENCE`], by bisection on the angle θ = arctan(t/√ν).
fn student_quantile(freedom: usize) -> f64 {
    let (mut low, mut high) = (0.0, FRAC_PI_2);
    for _ in 0..60 {
        let middle = f64::midpoint(low, high);
        if central_probability(middle, freedom) < CONFIDENCE { low = middle } else { high = middle }
    }
    (freedom as f64).sqrt() * low.tan()
}

/// P(|T| ≤ √ν·tan θ). The density of θ is proportional to cos^(ν−1) θ, and integrating by parts leaves a finite sum.
fn central_probability(angle: f64, freedom: usize) -> f64 {
    let (sin, cos) = angle.sin_cos();
    let is_odd = freedom % 2 == 1;
    let (mut term, mut sum) = (if is_odd { cos } else { 1.0 }, 0.0);
    for power in (freedom % 2..freedom - 1).step_by(2) {
        sum += term;
        term *= cos * cos * (power + 1) as f64 / (power + 2) as f64;
    }
    if is_odd { (angle + sin * sum) / FRAC_PI_2 } else { sin * sum }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_match_the_published_table() {
        for (freedom, t) in [(1, 12.706), (2, 4.303), (3, 3.182), (4, 2.776), (9, 2.262), (30, 2.042), (1000, 1.962)] {
            assert!((student_quantile(freedom) - t).abs() < 5e-4, "{freedom} degrees of freedom");
        }
    }

    #[test]
    fn the_margin_is_t_standard_errors() {
        let Estimate { mean, margin } = Estimate::of(&[10, 12, 14]);
        assert_eq!(mean, 12.0);
        assert!((margin.unwrap() - 4.3027 * 2.0 / 3f64.sqrt()).abs() < 1e-3);
        assert_eq!(Estimate::of(&[7]), Estimate { mean: 7.0, margin: None });
    }
}
