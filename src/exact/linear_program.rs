//! The linear program of a matrix game, solved by the simplex method and certified by its dual.

use super::Rational;

/// Optimal solutions of the program "minimize x such that every row of `losses · primal` is at most x, where `primal`
/// is a distribution over the columns", and of its dual.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Minimax {
    /// The common optimum of the two programs.
    pub value: Rational,
    /// A distribution over the columns that holds every row to at most the value.
    pub primal: Vec<Rational>,
    /// A distribution over the rows that makes every column lose at least the value.
    pub dual: Vec<Rational>,
}

impl Minimax {
    /// Solves the game with these rows. Where several solutions are optimal, equal matrices get the same one.
    ///
    /// # Panics
    /// If the matrix is empty or its rows differ in length.
    pub fn solve(losses: &[Vec<Rational>]) -> Self {
        assert!(losses.iter().all(|row| row.len() == losses[0].len()), "the rows differ in length");
        // With every loss at least 1 the program below is bounded, and its origin is a vertex to start from.
        let shift = 1 - losses.iter().flatten().min().expect("a game has a row and a column");
        let mut tableau = Tableau::new(losses, &shift);
        while let Some(column) = tableau.entering() {
            tableau.pivot(tableau.leaving(column), column);
        }
        let solution = tableau.solution(&shift);
        assert!(solution.certifies(losses), "the simplex method ended on a primal and a dual that disagree");
        solution
    }

    /// Whether both solutions are feasible and attain the value, which by weak duality makes both optimal.
    pub fn certifies(&self, losses: &[Vec<Rational>]) -> bool {
        let is_distribution = |weights: &[Rational]| {
            weights.iter().all(|weight| !weight.is_negative()) && weights.iter().sum::<Rational>() == Rational::ONE
        };
        let against_primal = |row: &Vec<Rational>| row.iter().zip(&self.primal).map(|(loss, p)| loss * p).sum();
        let against_dual = |column: usize| losses.iter().zip(&self.dual).map(|(row, q)| &row[column] * q).sum();
        let value = Some(self.value.clone());
        self.dual.len() == losses.len()
            && losses.iter().all(|row| row.len() == self.primal.len())
            && is_distribution(&self.primal)
            && is_distribution(&self.dual)
            && losses.iter().map(against_primal).max() == value
            && (0..self.primal.len()).map(against_dual).min() == value
    }
}

/// The program "maximize Σx such that (losses + shift) · x ≤ 1 and x ≥ 0".
///
/// A row lists the variables x, then one slack for each constraint, then the right-hand side.
struct Tableau {
    constraints: Vec<Vec<Rational>>,
    /// The reduced costs, then the value reached.
    objective: Vec<Rational>,
    /// The basic variable of each constraint.
    basis: Vec<usize>,
    variables: usize,
}

impl Tableau {
    fn new(losses: &[Vec<Rational>], shift: &Rational) -> Self {
        let (rows, variables) = (losses.len(), losses[0].len());
        let constraint = |(index, row): (usize, &Vec<Rational>)| {
            let slacks = (0..rows).map(|slack| usize::from(slack == index).into());
            row.iter().map(|loss| loss + shift).chain(slacks).chain([Rational::ONE]).collect()
        };
        let mut objective = vec![-Rational::ONE; variables];
        objective.resize(variables + rows + 1, Rational::ZERO);
        let constraints = losses.iter().enumerate().map(constraint).collect();
        Self { constraints, objective, basis: (variables..variables + rows).collect(), variables }
    }

    /// Taking the least index here and in `leaving` is Bland's rule, which never cycles.
    fn entering(&self) -> Option<usize> {
        self.objective[..self.right_side()].iter().position(Rational::is_negative)
    }

    fn leaving(&self, column: usize) -> usize {
        let room = |row: &[Rational]| &row[self.right_side()] / &row[column];
        (0..self.basis.len())
            .filter(|&row| self.constraints[row][column].is_positive())
            .min_by_key(|&row| (room(&self.constraints[row]), self.basis[row]))
            .expect("the program is bounded")
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let pivot: Vec<_> = self.constraints[row].iter().map(|entry| entry / &self.constraints[row][column]).collect();
        for other in self.constraints.iter_mut().chain([&mut self.objective]) {
            let factor = other[column].clone();
            for (entry, step) in other.iter_mut().zip(&pivot).filter(|(_, step)| !step.is_zero()) {
                *entry -= step * &factor;
            }
        }
        self.constraints[row] = pivot;
        self.basis[row] = column;
    }

    fn right_side(&self) -> usize {
        self.objective.len() - 1
    }

    /// Scaled to sum to 1, the variables are the primal solution and the slacks' reduced costs are the dual one.
    fn solution(&self, shift: &Rational) -> Minimax {
        let total = &self.objective[self.right_side()];
        let mut primal = vec![Rational::ZERO; self.variables];
        for (row, &basic) in self.constraints.iter().zip(&self.basis).filter(|(_, basic)| **basic < self.variables) {
            primal[basic] = &row[self.right_side()] / total;
        }
        let dual = self.objective[self.variables..self.right_side()].iter().map(|price| price / total).collect();
        Minimax { value: 1 / total - shift, primal, dual }
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::exact::ratio;

    fn matrix(rows: &[Vec<i32>]) -> Vec<Vec<Rational>> {
        rows.iter().map(|row| row.iter().map(|&loss| loss.into()).collect()).collect()
    }

    #[test]
    fn a_game_without_a_saddle_point_has_mixed_solutions() {
        let solution = Minimax::solve(&matrix(&[vec![2, -1], vec![-1, 1]]));
        let mixed = vec![ratio(2, 5), ratio(3, 5)];
        assert_eq!(solution, Minimax { value: ratio(1, 5), primal: mixed.clone(), dual: mixed });
    }

    #[test]
    fn a_wrong_solution_certifies_nothing() {
        let losses = matrix(&[vec![2, -1], vec![-1, 1]]);
        let right = Minimax::solve(&losses);
        let even = vec![ratio(1, 2); 2];
        assert!(!Minimax { value: ratio(1, 4), ..right.clone() }.certifies(&losses));
        assert!(!Minimax { primal: even.clone(), ..right.clone() }.certifies(&losses));
        assert!(!Minimax { dual: even, ..right.clone() }.certifies(&losses));
        assert!(!Minimax { dual: vec![Rational::ONE], ..right }.certifies(&losses));
        let signed = Minimax { value: 0.into(), primal: vec![2.into(), (-1).into()], dual: vec![1.into()] };
        assert!(!signed.certifies(&matrix(&[vec![0, 0]])));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        /// Few distinct entries make most of these games degenerate.
        #[test]
        fn swapping_the_players_negates_the_value(rows in (1..7usize).prop_flat_map(|n| vec(vec(-2..3, n), 1..7))) {
            let swapped: Vec<Vec<_>> = (0..rows[0].len()).map(|j| rows.iter().map(|row: &Vec<i32>| -row[j]).collect()).collect();
            prop_assert_eq!(Minimax::solve(&matrix(&rows)).value, -Minimax::solve(&matrix(&swapped)).value);
        }
    }
}
