//! The loop of an interpreter, in the shape that runs best as WebAssembly.

/// An interpreter's inner loop. Give it few fields, and run it in a function of its own.
pub trait Dispatch {
    /// Runs one instruction, or gives `None` to end the loop. Mark it `#[inline(always)]`.
    fn step(&mut self) -> Option<()>;

    /// Steps until that gives `None`.
    #[inline(always)]
    fn dispatch(&mut self) {
        while four_steps(self).is_some() {}
    }
}

/// The host checks for a stop at the head of every loop, which pushes locals out of registers.
/// These steps share that check, and each has branches of its own to be predicted.
#[inline(always)]
fn four_steps(processor: &mut (impl Dispatch + ?Sized)) -> Option<()> {
    processor.step()?;
    processor.step()?;
    processor.step()?;
    processor.step()
}
