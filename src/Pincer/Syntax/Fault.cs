namespace Pincer.Syntax;

/// <summary>The kinds of error and warning. A kind's number is its public code, so it never changes.</summary>
internal enum Fault
{
    UnreadableFile = 1,
    EmptyModel = 2,

    UnknownCharacter = 101,
    Unexpected = 102,
    Unclosed = 103,
    NumberTooLarge = 104,
    DecimalComma = 105,
    MissingOperator = 106,
    RoundIndex = 107,
    EquationNumber = 108,
    BareFunction = 109,
    StrayWord = 110,
    LookalikeLetter = 111,
    NoComparison = 112,
    UnsupportedComparison = 113,
    MisplacedInteger = 114,
    TwoReadings = 115,

    UnknownName = 201,
    UnknownFunction = 202,
    Arguments = 203,
    Redefined = 204,
    TwoObjectives = 205,
    Recursive = 206,
    Index = 207,
    WholeArray = 208,
    NotConstant = 209,
    Shape = 210,
    NotFinite = 211,
    EmptyAggregate = 212,
    Label = 213,

    FileNotAllowed = 301,
    MalformedCsv = 302,
    MissingColumn = 303,
    UnmatchedLabel = 304,
    Cell = 305,
    MissingParameter = 310,
    Override = 311,

    Limit = 401,

    GuessedEncoding = 501,
    Grouping = 502,
    StrictSign = 503,
    BothBetween = 504,
    SimilarName = 505,
    EulersNumber = 506,
    Unused = 507,
    RepeatedLabel = 508,
    DoubtfulData = 509,
    DoubtfulReading = 510,
}
