using System.Text;
using Pincer.Modeling;

namespace Pincer.Tests.Modeling;

internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("pincer-").FullName;

    public static Encoding EncodingOf(int codePage) =>
        CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);

    public string Write(string name, string text, Encoding? encoding = null)
    {
        string path = System.IO.Path.Combine(Path, name);
        File.WriteAllText(path, text, encoding ?? new UTF8Encoding(false));
        return path;
    }

    /// <summary>Binds a model whose data is in <c>d.csv</c>.</summary>
    public BoundModel Bind(string model, string csv, ModelLimits? limits = null)
    {
        Write("d.csv", csv);
        return ModelSource.Parse(model, folder: Path, limits: limits).Bind();
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
