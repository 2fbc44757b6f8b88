//! A set of blocks as the bits of one number, so that counting visits every set.

use crate::reconstruct::brep::complex::ids::BlockId;

pub type BlockSet = u128;

/// The outside has no bit. Nor has a block past the 128th, whose turn would never come.
pub fn bit(block: BlockId) -> BlockSet {
    match block.index().checked_sub(1) {
        Some(place) if place < BlockSet::BITS as usize => 1 << place,
        _ => 0,
    }
}

/// The set of all blocks, the last in the count. `block_count` includes the outside.
pub fn all_of(block_count: usize) -> BlockSet {
    bit(BlockId::new(block_count)).wrapping_sub(1)
}
