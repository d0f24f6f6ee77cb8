//! A few colours to stand for many: those of a GIF, or a plotter's pens.

use rustc_hash::FxHashMap;

use crate::drawing::Rgb;

/// Past this many colours, new ones lose their two lowest bits, which bounds the memory.
const MAX_EXACT_COLORS: usize = 1 << 17;

/// How much there is of each colour.
#[derive(Default)]
pub struct Histogram(FxHashMap<Rgb, f64>);

/// Colours that one will stand for.
struct Cluster {
    colors: Vec<(Rgb, f64)>,
    mean: [f64; 3],
    /// The weighted squares of the distances from the mean, in each channel.
    spread: [f64; 3],
}

impl Histogram {
    pub fn add(&mut self, color: Rgb, amount: f64) {
        let is_exact = self.0.len() < MAX_EXACT_COLORS || self.0.contains_key(&color);
        *self.0.entry(if is_exact { color } else { Rgb(color.0.map(|channel| channel & !3 | 2)) }).or_default() +=
            amount;
    }

    pub fn merge(&mut self, other: Self) {
        for (color, amount) in other.0 {
            self.add(color, amount);
        }
    }

    /// `most` colours at most. If there are no more than that, they are all kept as they are.
    pub fn palette(&self, most: usize) -> Vec<Rgb> {
        if self.0.len() <= most {
            return self.0.keys().copied().collect();
        }
        let mut clusters = vec![Cluster::new(self.0.iter().map(|(&color, &amount)| (color, amount)).collect())];
        while clusters.len() < most {
            let spread = |index: &usize| clusters[*index].spread.iter().sum::<f64>();
            let can_split = (0..clusters.len()).filter(|&index| clusters[index].colors.len() > 1);
            let Some(widest) = can_split.max_by(|one, other| spread(one).total_cmp(&spread(other))) else { break };
            let halves = clusters.swap_remove(widest).split();
            clusters.extend(halves);
        }
        clusters.iter().map(Cluster::color).collect()
    }
}

impl Cluster {
    fn new(colors: Vec<(Rgb, f64)>) -> Self {
        // Weighting by the square root keeps a large background from taking all the colours.
        let sum = |value: &dyn Fn(Rgb) -> f64| {
            colors.iter().map(|&(color, amount)| value(color) * amount.sqrt()).sum::<f64>()
        };
        let weight = sum(&|_| 1.0);
        let mean = [0, 1, 2].map(|channel| sum(&|color| color.0[channel].into()) / weight);
        let spread = [0, 1, 2].map(|channel| sum(&|color| (f64::from(color.0[channel]) - mean[channel]).powi(2)));
        Self { colors, mean, spread }
    }

    /// At the mean of the channel that varies most.
    fn split(self) -> [Self; 2] {
        let channel = (0..3).max_by(|&one, &other| self.spread[one].total_cmp(&self.spread[other])).unwrap_or(0);
        let (mut low, mut high): (Vec<_>, Vec<_>) =
            self.colors.into_iter().partition(|(color, _)| f64::from(color.0[channel]) <= self.mean[channel]);
        // Rounding can put the mean on the edge.
        if low.is_empty() || high.is_empty() {
            low.append(&mut high);
            high.extend(low.pop());
        }
        [low, high].map(Self::new)
    }

    /// One that makes up most of it is kept exact.
    fn color(&self) -> Rgb {
        let total: f64 = self.colors.iter().map(|(_, amount)| amount).sum();
        let main = self.colors.iter().find(|(_, amount)| *amount > total / 2.0);
        main.map_or(Rgb(self.mean.map(|channel| channel.round() as u8)), |&(color, _)| color)
    }
}

/// The index of the colour that is nearest to some channels.
pub fn nearest(palette: &[Rgb], channels: [i32; 3]) -> usize {
    let ranked = (0..).zip(palette).map(|(index, color): (u64, &Rgb)| {
        let [red, green, blue] = [0, 1, 2].map(|channel| i32::from(color.0[channel]) - channels[channel]);
        ((red * red + green * green + blue * blue) as u64) << 32 | index
    });
    ranked.min().map_or(0, |best| best as u32 as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flat_colours_stay_exact_and_a_ramp_is_shared_out_evenly() {
        let mut histogram = Histogram::default();
        for level in 0..=255 {
            histogram.add(Rgb([level, 0, 0]), 1.0);
        }
        histogram.add(Rgb([3, 201, 77]), 1e6);
        histogram.add(Rgb([4, 200, 77]), 10.0);
        let palette = histogram.palette(17);
        assert!(palette.len() == 17 && palette.contains(&Rgb([3, 201, 77])));
        assert!((0..=255).all(|level| palette[nearest(&palette, [level, 0, 0])].0[0].abs_diff(level as u8) <= 8));
    }
}
