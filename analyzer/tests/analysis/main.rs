//! Tests of the analyzer through its public interface, a module for each language and feature.

mod causes;
mod challenges;
mod comments;
mod gamelang;
mod gammaplex;
mod gemooy;
mod grawlix;
mod harness;
mod ignore;
mod listing;
mod names;
mod omegaplex;
mod programs;
mod rename;
mod rule_pages;
mod stale_jumps;
mod traced;
