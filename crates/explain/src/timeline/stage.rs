//! The stages into which a problem's steps are divided.

use std::fmt;
use std::sync::LazyLock;

/// Declares each stage together with its title.
macro_rules! stages {
    ($($variant:ident => $title:literal,)*) => {
        /// A named run of steps. Algorithms that do the same job share a stage, so that they can be compared.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Stage {
            $(#[doc = $title] $variant,)*
            /// The decoding of one Reed–Solomon block of a QR symbol, counted from 0.
            QrBlock(usize),
        }

        impl Stage {
            /// The name on the screen, which is also the one used in lesson files, on the command line and in JSON.
            pub fn title(self) -> &'static str {
                match self {
                    $(Stage::$variant => $title,)*
                    Stage::QrBlock(index) => &QR_BLOCK_TITLES[index],
                }
            }

            /// The stage with exactly this title. The blocks of a QR symbol are not looked up.
            pub fn from_title(title: &str) -> Option<Stage> {
                match title {
                    $($title => Some(Stage::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

stages! {
    Array => "Array",
    Backward => "Backward",
    Beliefs => "Beliefs",
    Berlekamp => "Berlekamp",
    BestPath => "Best path",
    Bits => "Bits",
    Bursts => "Bursts",
    Butterfly => "Butterfly",
    Bytes => "Bytes",
    Cancel => "Cancel",
    Canonical => "Canonical",
    Capacity => "Capacity",
    Chain => "Chain",
    Chances => "Chances",
    Checks => "Checks",
    Choice => "Choice",
    Code => "Code",
    Codebook => "Codebook",
    Codeword => "Codeword",
    Conditions => "Conditions",
    Coordinates => "Coordinates",
    Cosets => "Cosets",
    Deals => "Deals",
    Decisions => "Decisions",
    Derive => "Derive",
    Dispersal => "Dispersal",
    Distance => "Distance",
    Dividend => "Dividend",
    Division => "Division",
    Doubtful => "Doubtful",
    Encoder => "Encoder",
    Encoder1 => "Encoder 1",
    Encoder2 => "Encoder 2",
    Entries => "Entries",
    Entropy => "Entropy",
    Equations => "Equations",
    Erasures => "Erasures",
    Euclid => "Euclid",
    Evaluator => "Evaluator",
    Factors => "Factors",
    Failed => "Failed",
    Find => "Find",
    Flips => "Flips",
    Format => "Format",
    Forward => "Forward",
    FreeDistance => "Free distance",
    Frozen => "Frozen",
    Gcd => "Gcd",
    Generator => "Generator",
    GilbertVarshamov => "Gilbert–Varshamov",
    Graph => "Graph",
    Griesmer => "Griesmer",
    Hamming => "Hamming",
    Horner => "Horner",
    Inner => "Inner",
    InnerCode => "Inner code",
    Inputs => "Inputs",
    Interleaver => "Interleaver",
    Interpolate => "Interpolate",
    Inverse => "Inverse",
    Iterations => "Iterations",
    Kernel => "Kernel",
    Leaders => "Leaders",
    Limit => "Limit",
    Lines => "Lines",
    List => "List",
    Locator => "Locator",
    Logarithms => "Logarithms",
    LongDivision => "Long division",
    MacWilliams => "MacWilliams",
    Marker => "Marker",
    Massey => "Massey",
    Matrices => "Matrices",
    Matrix => "Matrix",
    Message => "Message",
    Messages => "Messages",
    Minors => "Minors",
    Missed => "Missed",
    Modulus => "Modulus",
    Monomials => "Monomials",
    Multipliers => "Multipliers",
    Nodes => "Nodes",
    Operations => "Operations",
    Outer => "Outer",
    Paths => "Paths",
    Peak => "Peak",
    Peel => "Peel",
    Peterson => "Peterson",
    Players => "Players",
    Plotkin => "Plotkin",
    Points => "Points",
    Polarise => "Polarise",
    Polynomial => "Polynomial",
    Powers => "Powers",
    Primitive => "Primitive",
    Product => "Product",
    Promises => "Promises",
    Randomiser => "Randomiser",
    Reach => "Reach",
    Reason => "Reason",
    Recursion => "Recursion",
    Register => "Register",
    Remainder => "Remainder",
    Result => "Result",
    Roots => "Roots",
    RowReduction => "Row reduction",
    Rows => "Rows",
    Search => "Search",
    Shift => "Shift",
    Shifts => "Shifts",
    Signs => "Signs",
    Singleton => "Singleton",
    Spectrum => "Spectrum",
    Split => "Split",
    SquareFree => "Square-free",
    StandardForm => "Standard form",
    Start => "Start",
    Starts => "Starts",
    States => "States",
    Summary => "Summary",
    Sums => "Sums",
    Suppose => "Suppose",
    Symbols => "Symbols",
    Syndrome => "Syndrome",
    Syndromes => "Syndromes",
    Table => "Table",
    Text => "Text",
    Threshold => "Threshold",
    Ticks => "Ticks",
    Traceback => "Traceback",
    Transform => "Transform",
    Tree => "Tree",
    Trellis => "Trellis",
    Trials => "Trials",
    Unmask => "Unmask",
    Values => "Values",
    Varshamov => "Varshamov",
    Verdict => "Verdict",
    Votes => "Votes",
    Weakest => "Weakest",
    Weights => "Weights",
    Wins => "Wins",
    Words => "Words",
}

/// The largest QR symbol, version 40 at level H, has 81 blocks.
static QR_BLOCK_TITLES: LazyLock<Vec<String>> = LazyLock::new(|| (1..=81).map(|n| format!("Block {n}")).collect());

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.title())
    }
}
