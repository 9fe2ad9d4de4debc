using Pincer.Modeling;
using Pincer.Tests.Modeling;

namespace Pincer.Tests.Formats;

public sealed class CsvTests : IDisposable
{
    private const string Column = "param v = csv('d.csv', 'v'); min sum(v)", Table = "param v = csv('d.csv'); min sum(v)";
    private const string Labelled = "set S = {a, b}; param v[S] = csv('d.csv', 'v'); min sum(v)";
    private const string Square = "set S = {a, b}; param v[S, S] = csv('d.csv'); min sum(v)";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("t,v\n1,1.5\n2,-2", 1.5, -2)]
    [InlineData("t;v\r1;1,5\r2;−2e0\r", 1.5, -2)]
    [InlineData("t\tv\r\n1\t1,5\r\n2\t(2)\r\n", 1.5, -2)]
    [InlineData("sep=;\nt;v\n1;1,5\n2;2", 1.5, 2)]
    [InlineData("t,v\n1,\"1,5\"\n2,2", 1.5, 2)]
    [InlineData("v\n1,5\n2", 1.5, 2)]
    [InlineData("Results\nv\n1.5\n2", 1.5, 2)]
    [InlineData("V\nt,v\n1,1.5\n2,2", 1.5, 2)]
    [InlineData("Run 7,\n,\nT,  V \n1,1.5\n\n2,2\n,\n", 1.5, 2)]
    [InlineData("Prices, by month, 2024\nt;v\n1;1,5\n2;2,0", 1.5, 2)]
    [InlineData("Prices, by month, 2024\nt,v\n1,1.5\n2,2", 1.5, 2)]
    [InlineData("Date,2024\nt,v\n1,1.5\n2,2", 1.5, 2)]
    [InlineData("note,v\na; b,1.5\n\"c, \"\"d\"\"\ne\",2", 1.5, 2)]
    [InlineData("v,\n1.5,fine\n2,good", 1.5, 2)]
    [InlineData("t,v\n1,7.5%\n2,\"$1,200.50\"", 0.075, 1200.5)]
    [InlineData("t;v\n1;7,5 %\n2;1.200,50 €", 0.075, 1200.5)]
    [InlineData("t;v\n1;1\u00A0200\n2;1'000'000", 1200, 1e6)]
    [InlineData("t,v\n0.5,\"1,200\"\n2,3", 1200, 3)]
    [InlineData("t;v\n0,5;1,200\n2;1.300", 1.2, 1300)]
    [InlineData("t;v\n1;1,200\n2;0,125", 1.2, 0.125)]
    [InlineData("t,v\n1,1.200\n2,3", 1.2, 3)]
    [InlineData("t,v\n1, $ (12.00)\n2, $-  ", -12, 0)]
    [InlineData("t,v\n1,\"$1,200\"\n2,-$5", 1200, -5)]
    [InlineData("t;v\n1;R$ 1,50\n2;-2,25 zł", 1.5, -2.25)]
    [InlineData("t;v\n1;CHF 1'200.50\n2;3 ₴", 1200.5, 3)]
    [InlineData("t,v\n5\" pipe,2\n\"6\"\", long\",3", 2, 3)]
    [InlineData("t;v\n1;17-\n2;2,50- €", -17, -2.5)]
    public void A_column_is_read_as_a_spreadsheet_saved_it(string csv, double first, double second) =>
        Assert.Equal([first, second], Read(Column, csv).Values);

    [Theory]
    [InlineData(Table, "1,2\n3,4")]
    [InlineData(Table, "p,q\n1,2\n3,4")]
    [InlineData(Table, "Title\n\nname,p,q,\na,1,2,\nb,3,4,")]
    [InlineData(Table, "\"Title\",\"more\"\n\np,q\n1,2\n3,4")]
    [InlineData(Table, ",p,q\n0,1,2\n1,3,4")]
    [InlineData(Table, ",2020,2021\na,1,2\nb,3,4")]
    [InlineData(Table, "p,,q\n1,a,2\n3,b,4")]
    [InlineData(Square, ",b,a\nb,4,3\na,2,1")]
    [InlineData(Square, "B,other,key,A\n2,x,A,1\n9,y,c,9\n4,z,B,3")]
    [InlineData(Square, "b,a,\n4,3,b\n2,1,a")]
    [InlineData("set S = {10, 20}; param v[S, S] = csv('d.csv')", ",20,10\n20,4,3\n10,2,1")]
    [InlineData("set S = {a, b}; param v[S, 0..1] = csv('d.csv')", "name,p,q\nb,3,4\na,1,2")]
    [InlineData("param v = csv('d.csv') default 2", "p,q\n1,\n3,4")]
    public void A_table_leaves_out_its_header_and_labels(string model, string csv)
    {
        ParameterValue table = Read(model, csv);
        Assert.Equal([2, 2], table.Shape);
        Assert.Equal([1, 2, 3, 4], table.Values);
    }

    [Theory]
    [InlineData(Column, "t,v\n1,2\n\n3,", "P305", 4, 2, "empty")]
    [InlineData(Column, "t,v\n1,2\n3", "P305", 3, 2, "empty")]
    [InlineData(Column, "t,v\n1,n/a\n2,3", "P305", 2, 2, "`n/a`")]
    [InlineData(Column, "t,v\n1,1e999", "P305", 2, 2, "`1e999`")]
    [InlineData(Column, "t,v\n1,\"1,200\"", "P305", 2, 2, "1200 or 1.2")]
    [InlineData(Column, "t;v\n1;1.200", "P305", 2, 2, "1.2 or 1200")]
    [InlineData(Column, "t,v\n\"3,4\",1.200", "P305", 2, 2, "1.2 or 1200")]
    [InlineData(Column, "t,v\n1,2\n2,2,5", "P302", 3, 3, "more cells")]
    [InlineData(Column, "t,v\n\"5 pipe,2\n6 pipe,3", "P302", 2, 1, "quote")]
    [InlineData(Column, "t\tv\na\t1.200 €\nb\t500 €", "P305", 2, 2, "1.2 or 1200")]
    [InlineData(Column, "v,v\n1,2", "P303", 1, 2, "two columns")]
    [InlineData(Labelled, "k,v\na,1\nb,2\na,3", "P304", 4, 1, "`a`")]
    [InlineData("set S = csv('d.csv', 'k')", "k,v\na,1\n,2", "P304", 3, 1, "no label")]
    [InlineData("param v = csv('d.csv', 'v'); var x >= log(2*v[2])", "t,v\n1,2\n2,", "P305", 3, 2, "empty")]
    public void A_fault_in_the_data_names_its_file_row_and_column(
        string model, string csv, string code, int row, int column, string cause)
    {
        Diagnostic error = Assert.Single(Texts.Errors(() => folder.Bind(model, csv)));
        Assert.Equal((code, "d.csv", row, column), (error.Code, Path.GetFileName(error.File), error.Line, error.Column));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Column, "t,w\n1,2", "no column `v`")]
    [InlineData(Column, "t,v", "no rows")]
    [InlineData(Labelled, "k,v\na,1\nc,2", "no row for `b`")]
    [InlineData(Square, ",a,c\na,1,2\nb,3,4", "no column for `b`")]
    [InlineData("param v[1..3] = csv('d.csv', 'v')", "v\n1\n2", "2 rows")]
    [InlineData("param v = csv('other.csv')", "", "no such file")]
    [InlineData("param v = csv('../d.csv')", "", "outside the folder")]
    public void What_the_file_lacks_is_reported_at_the_call(string model, string csv, string cause)
    {
        Diagnostic error = Assert.Single(Texts.Errors(() => folder.Bind(model, csv)));
        Assert.Equal((null, 1), (error.File, error.Line));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Column, "k,v\na,1\nb,2\nTotal,3")]
    [InlineData(Column, "v\n1\n\n2")]
    [InlineData(Table, "a,1,2\nb,3,4")]
    [InlineData(Table, "Title\n1,2\n3,4")]
    [InlineData("set S = {a, b}; param v = csv('d.csv', 'v'); var x[S]; min dot(v, x)", "k,v\nb,1\na,2")]
    [InlineData(Column, "k,v\na,1\nb,2\n,3")]
    [InlineData(Column, "k,v\na,1\nb,2\nSubtotal,3\nc,4")]
    [InlineData(Column, "k,v\na,12.5\nb,7\nc,30\nYhteensä,49.5")]
    [InlineData(Column, "k,v\nAll,49.5\na,12.5\nb,7\nc,30")]
    [InlineData(Column, "k;code;v\na;1.1;1.200\nb;1.2;500")]
    [InlineData(Table, "k,p,q,Both\na,1,7,8\nb,4,5,9")]
    [InlineData(Table, "1 250\n2 310\n3 470")]
    [InlineData(Table, "1,N/A\n3,4\n5,6")]
    public void A_doubtful_reading_is_warned_of(string model, string csv) =>
        Assert.Equal("P509", Assert.Single(folder.Bind(model, csv).Warnings).Code);

    [Theory]
    [InlineData(Column, "k,v\na,10\nb,20\nc,30")]
    [InlineData(Column, "k,v\na,1\nb,1\nc,2\nd,3\ne,5")]
    [InlineData(Column, "k,v\nTotal fat,0\nb,4\nc,4")]
    [InlineData(Table, "1,0,0\n0,1,0\n0,0,1")]
    public void Plain_data_is_no_total(string model, string csv) => Assert.Empty(folder.Bind(model, csv).Warnings);

    [Fact]
    public void A_workbook_is_named_as_one()
    {
        Diagnostic error = Texts.Errors(() => Problem.Read(new MemoryStream("PK\u0003\u0004\u0014\0"u8.ToArray())))[0];

        Assert.Contains("workbook", error.Message, StringComparison.Ordinal);
        Assert.Contains("as CSV", error.Mend, StringComparison.Ordinal);
        Assert.Contains(
            "workbook", Texts.Errors(() => folder.Bind(Table, "PK\u0003\u0004"))[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_cell_that_no_formula_reads_may_hold_anything() =>
        Assert.Equal(
            [4], Texts.Values(folder.Bind("param v = csv('d.csv', 'v'); min v[1] + v[3]", "t,v\n1,1\n2,n/a\n3,3\n4,").Model));

    [Fact]
    public void Cells_are_limited() =>
        Assert.Contains(
            "CsvCells",
            Texts.Errors(() => folder.Bind(Table, "1,2\n3,4\n5,6\n", new() { CsvCells = 5 }))[0].Message,
            StringComparison.Ordinal);

    [Fact]
    public void A_link_does_not_lead_out_of_the_allowed_folder()
    {
        if (OperatingSystem.IsWindows())
            return;
        using var other = new ScratchFolder();
        other.Write("d.csv", "1");
        Directory.CreateSymbolicLink(Path.Combine(folder.Path, "link"), other.Path);
        Assert.Equal("P301", Texts.Errors(() => folder.Bind("param v = csv('link/d.csv')", ""))[0].Code);
    }

    private ParameterValue Read(string model, string csv) => folder.Bind(model, csv).Parameters["v"];
}
