//! Matching the lines that open and close blocks.
//!
//! Each kind is matched on its own, as the original does, so blocks of different kinds may cross.

use crate::program::{Block, BlockKind, Branch};

#[derive(Default)]
pub struct Blocks {
    pub all: Vec<Block>,
    open_by_kind: [Vec<u32>; 6],
    /// The open blocks other than `if`. One that was closed out of turn stays until it is on top.
    scopes: Vec<u32>,
}

impl Blocks {
    pub fn open(&mut self, kind: BlockKind, opener: u32) -> u32 {
        let block = self.all.len() as u32;
        let outer = self.breakable();
        self.all.push(Block { kind, opener, branches: Vec::new(), closer: None, outer });
        self.open_by_kind[kind as usize].push(block);
        if kind != BlockKind::If {
            self.scopes.push(block);
        }
        block
    }

    /// Adds an `else` or a `case` to the innermost open block of a kind.
    pub fn divide(&mut self, kind: BlockKind, branch: Branch) -> Option<u32> {
        let block = self.innermost(kind)?;
        self.all[block as usize].branches.push(branch);
        Some(block)
    }

    pub fn close(&mut self, kind: BlockKind, closer: u32) -> Option<u32> {
        let block = self.open_by_kind[kind as usize].pop()?;
        self.all[block as usize].closer = Some(closer);
        while self.scopes.pop_if(|scope| self.all[*scope as usize].closer.is_some()).is_some() {}
        Some(block)
    }

    pub fn innermost(&self, kind: BlockKind) -> Option<u32> {
        self.open_by_kind[kind as usize].last().copied()
    }

    /// The loop or switch that `break` would leave here. None is left from inside a procedure.
    pub fn breakable(&self) -> Option<u32> {
        let scope = self.scopes.last().copied();
        scope.filter(|scope| self.all[*scope as usize].kind != BlockKind::Procedure)
    }

    /// The loop that `continue` would go on with here.
    pub fn innermost_loop(&self) -> Option<u32> {
        let loops = [BlockKind::While, BlockKind::For, BlockKind::Repeat];
        let innermost = loops.into_iter().filter_map(|kind| self.innermost(kind)).max();
        innermost.filter(|block| Some(*block) > self.innermost(BlockKind::Procedure))
    }
}
