namespace Pincer.Modeling;

/// <summary>Functions of other languages that look like slips for ours and mean something else: none gets a suggestion.</summary>
internal static class ForeignFunctions
{
    private const string Names =
        " acosd asind atand cosd sind tand cotd sinc sinpi cospi tanpi coth sech csch acoth asech acsch arccoth arcsech arccsch "
        + "erfi erfcx erfinv erfcinv exp2 exp10 expi expit expm logit logb logm sqrtm rsqrt isqrt cumprod cummax cummin sumsq "
        + "sumif sumproduct median mode modf argmin argmax amin amax norminv normsinv normsdist normdist normal lognorm "
        + "gammainc digamma softmax softsign xlogy cross det rand real exit ";

    public static bool Has(string name) => Names.Contains(" " + name + " ", StringComparison.OrdinalIgnoreCase);
}
