namespace Pincer.Common;

/// <summary>A stretch of a model's text, in UTF-16 units. Empty for what was not read from text.</summary>
internal readonly record struct TextSpan(int Start, int Length)
{
    public int End => Start + Length;
}
