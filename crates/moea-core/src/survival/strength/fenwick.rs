//! Prefix sums under changes (Fenwick, 1994).

#[derive(Default)]
pub(super) struct FenwickTree {
    sums: Vec<u64>,
}

impl FenwickTree {
    /// Makes it `len` zeros.
    pub fn reset(&mut self, len: usize) {
        self.sums.clear();
        self.sums.resize(len, 0);
    }

    #[inline]
    pub fn add(&mut self, mut index: usize, amount: u64) {
        while let Some(sum) = self.sums.get_mut(index) {
            *sum += amount;
            index |= index + 1;
        }
    }

    /// The sum of the values before `end`.
    #[inline]
    pub fn sum_before(&self, mut end: usize) -> u64 {
        let mut total = 0;
        while end > 0 {
            total += self.sums[end - 1];
            end &= end - 1;
        }
        total
    }

    /// Zeroes the sums that cover `index`. Doing so for each index that was added to empties the tree.
    #[inline]
    pub fn erase(&mut self, mut index: usize) {
        while let Some(sum) = self.sums.get_mut(index) {
            *sum = 0;
            index |= index + 1;
        }
    }
}
