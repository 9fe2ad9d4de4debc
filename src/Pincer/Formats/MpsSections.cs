namespace Pincer.Formats;

/// <summary>Reads the sections of an MPS file.</summary>
internal sealed class MpsSections(MpsScanner scanner, ModelLimits limits)
{
    private readonly MpsProgram program = new();
    private readonly Dictionary<string, MpsRow> rows = [];
    private readonly Dictionary<string, MpsColumn> columns = [];
    private string section = "";
    private string? objectiveName;
    private string? firstSet;
    private bool hasWarnedOfSets;
    private bool isWithinMarkers;
    private long entryCount;

    /// <exception cref="FormulaException">The file is damaged, too large, or uses what we lack.</exception>
    public MpsProgram Read()
    {
        while (scanner.MoveNext())
        {
            if (!scanner.IsFlushLeft || !TryReadHeading())
                ReadData();
            if (section == "ENDATA")
                return Finish();
        }
        throw scanner.Damaged(scanner.FieldCount, "the file ends before its last line, ENDATA", "copy or write it again");
    }

    private bool TryReadHeading()
    {
        string word = scanner.Keyword(0);
        bool isAlone = scanner.FieldCount == 1;
        switch (word)
        {
            case "NAME" when rows.Count == 0:
            case "ROWS" or "COLUMNS" or "RHS" or "RANGES" or "BOUNDS" or "ENDATA" when isAlone:
                (section, firstSet, hasWarnedOfSets) = (word, null, false);
                return true;
            case "OBJSENSE" or "OBJSENCE" or "OBJNAME" when scanner.FieldCount <= 2:
                section = word == "OBJNAME" ? word : "OBJSENSE";
                if (!isAlone)
                    ReadSetting(1);
                return true;
            case "QUADOBJ" or "QMATRIX" or "QSECTION" or "QCMATRIX" or "CSECTION" or "SOS" or "SETS" or "INDICATORS" or "GENCONS"
                or "PWLOBJ" or "LAZYCONS" or "USERCUTS" when scanner.FieldCount <= 2 || word == "CSECTION":
                throw Unsupported(0, $"the section {word} is not read: an MPS file may hold a linear model, with integers");
            default:
                // Some writers of the free form do not indent their data.
                return isAlone && section is not ("OBJSENSE" or "OBJNAME")
                    ? throw scanner.Damaged(0, $"{scanner.Quote(0)} is no section of an MPS file")
                    : false;
        }
    }

    private void ReadData()
    {
        switch (section)
        {
            case "OBJSENSE" or "OBJNAME":
                Expect(1, 1, section == "OBJNAME" ? "a row" : "MIN or MAX");
                ReadSetting(0);
                break;
            case "ROWS":
                ReadRow();
                break;
            case "COLUMNS" when scanner.FieldCount == 3 && scanner.Is(1, "'MARKER'"):
                ReadMarker();
                break;
            case "COLUMNS":
                ReadEntries();
                break;
            case "RHS" or "RANGES":
                ReadSides();
                break;
            case "BOUNDS":
                ReadBound();
                break;
            default:
                throw scanner.Damaged(0, "this line is in no section: an MPS file begins with NAME or ROWS");
        }
    }

    private void ReadSetting(int field)
    {
        if (section == "OBJNAME")
        {
            objectiveName = scanner[field].ToString();
            return;
        }
        program.Maximizes = scanner.Keyword(field) switch
        {
            "MAX" or "MAXIMIZE" or "MAXIMISE" => true,
            "MIN" or "MINIMIZE" or "MINIMISE" => false,
            _ => throw scanner.Damaged(field, $"the sense is {scanner.Quote(field)}, not MIN or MAX"),
        };
    }

    private void ReadRow()
    {
        DropComment(2);
        Expect(2, 2, "a kind and a name");
        if (scanner.Keyword(0) is not [('N' or 'L' or 'G' or 'E') and char kind])
            throw scanner.Damaged(0, $"a row's kind is N, L, G or E, not {scanner.Quote(0)}");
        var row = new MpsRow(scanner[1].ToString(), kind);
        if (!rows.TryAdd(row.Name, row))
            throw scanner.Damaged(1, $"there already is a row {scanner.Quote(1)}");
        if (kind == 'N' && program.Objective is null)
            program.Objective = row;
        else
            program.Rows.Add(row);
        RequireWithin(program.Rows.Count, limits.Constraints, "constraints");
    }

    private void ReadMarker() => isWithinMarkers = scanner.Keyword(2) switch
    {
        "'INTORG'" => true,
        "'INTEND'" => false,
        _ => throw Unsupported(2, $"the marker {scanner.Quote(2)} is not read, only 'INTORG' and 'INTEND'"),
    };

    private void ReadEntries()
    {
        DropComment(3);
        DropComment(5);
        Expect(3, scanner.FieldCount < 5 ? 3 : 5, "a column, and one or two rows with their values");
        if (program.Columns.Count == 0 || !scanner[0].SequenceEqual(program.Columns[^1].Name))
            AddColumn();
        int column = program.Columns.Count - 1;
        for (int field = 1; field < scanner.FieldCount; field += 2)
        {
            MpsRow row = Row(field);
            if (row.Columns is [.., int last] && last == column)
                throw scanner.Damaged(field, $"this column already has a value in the row {scanner.Quote(field)}");
            row.Columns.Add(column);
            row.Values.Add(scanner.Coefficient(field + 1));

            // An entry is a number, a variable and their product.
            RequireWithin(3 * ++entryCount, limits.Nodes, "operations and numbers");
        }
    }

    private void AddColumn()
    {
        var column = new MpsColumn(scanner[0].ToString()) { IsInteger = isWithinMarkers };
        if (!columns.TryAdd(column.Name, column))
            throw scanner.Damaged(0, $"the column {scanner.Quote(0)} was listed before", "put its lines together");
        program.Columns.Add(column);
        RequireWithin(columns.Count, limits.Variables, "variables");
    }

    private void ReadSides()
    {
        DropComment(3);
        DropComment(5);
        bool hasSetName = scanner.FieldCount % 2 == 1;
        Expect(2, 5, "a set's name, and one or two rows with their values");
        if (hasSetName && !IsFirstSet(0))
            return;
        for (int field = hasSetName ? 1 : 0; field < scanner.FieldCount; field += 2)
        {
            MpsRow row = Row(field);
            if ((section == "RHS" ? row.RightSide : row.Range) is not null)
                throw scanner.Damaged(field, $"the row {scanner.Quote(field)} already has a value in {section}");
            double value = row.Kind == 'N' ? scanner.Coefficient(field + 1) : scanner.Side(field + 1);
            if (section == "RHS")
                row.RightSide = value;
            else
                row.Range = value;
            RequireReachable(field + 1, row.Sides.Lower, row.Sides.Upper);
        }
    }

    private void ReadBound()
    {
        DropComment(4);
        string kind = scanner.Keyword(0);
        if (kind is "SC" or "SI")
            throw Unsupported(0, "semicontinuous variables are not read");
        bool needsValue = kind is "LO" or "UP" or "FX" or "LI" or "UI";
        if (!needsValue && kind is not ("FR" or "MI" or "PL" or "BV"))
            throw scanner.Damaged(0, $"a bound's kind is LO, UP, FX, FR, MI, PL, BV, LI or UI, not {scanner.Quote(0)}");
        Expect(needsValue ? 3 : 2, 4, "a kind, a set's name, a column and, for most kinds, a value");
        if (needsValue && scanner.FieldCount == 3 && IsColumn(2) && !IsColumn(1))
            throw scanner.Damaged(3, $"the bound on {scanner.Quote(2)} has no value");

        // The set's name may be left out, and a kind that needs no value may still have one.
        bool hasSetName = scanner.FieldCount == 4 || (scanner.FieldCount == 3 && !needsValue && (IsColumn(2) || !IsColumn(1)));
        if (hasSetName && !IsFirstSet(1))
            return;
        int field = hasSetName ? 2 : 1;
        if (!columns.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(scanner[field], out MpsColumn? column))
            throw scanner.Damaged(field, $"there is no column {scanner.Quote(field)}");
        double value = needsValue ? scanner.Side(field + 1) : 0;
        column.IsInteger |= kind is "BV" or "LI" or "UI";
        if (kind is "LO" or "LI" or "FX" or "BV" or "FR" or "MI")
            column.Lower = kind is "FR" or "MI" ? double.NegativeInfinity : value;
        if (kind is "UP" or "UI" or "FX" or "BV" or "FR" or "PL")
            column.Upper = kind is "FR" or "PL" ? double.PositiveInfinity : kind == "BV" ? 1 : value;
        RequireReachable(field + 1, column.Lower ?? 0, column.Upper ?? 0);
    }

    private MpsProgram Finish()
    {
        if (columns.Count == 0)
            throw scanner.Damaged(0, "the file has no columns");
        if (objectiveName is not null)
        {
            program.Objective = rows.GetValueOrDefault(objectiveName) is { Kind: 'N' } named
                ? named
                : throw scanner.Damaged(0, "the row that OBJNAME names is not among the N rows");
        }
        return program;
    }

    private bool IsColumn(int field) => columns.GetAlternateLookup<ReadOnlySpan<char>>().ContainsKey(scanner[field]);

    private MpsRow Row(int field) =>
        rows.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(scanner[field], out MpsRow? row)
            ? row
            : throw scanner.Damaged(field, $"there is no row {scanner.Quote(field)}");

    private bool IsFirstSet(int field)
    {
        firstSet ??= scanner[field].ToString();
        if (scanner[field].SequenceEqual(firstSet))
            return true;
        if (!hasWarnedOfSets)
        {
            string message = $"only the first set of {section} is used, not {scanner.Quote(field)}";
            program.Warnings.Add(scanner.At(field, MpsCodes.Doubtful, message) with { IsWarning = true });
        }
        hasWarnedOfSets = true;
        return false;
    }

    /// <summary>Where a line may end, a dollar sign starts a comment.</summary>
    private void DropComment(int field)
    {
        if (field < scanner.FieldCount && scanner[field][0] == '$' && !rows.ContainsKey(scanner[field].ToString()))
            scanner.EndLineAt(field);
    }

    private void Expect(int fewest, int most, string what)
    {
        if (scanner.FieldCount < fewest || scanner.FieldCount > most)
            throw scanner.Damaged(most, $"a line of {section} holds {what}");
    }

    private void RequireReachable(int field, double lower, double upper)
    {
        if (double.IsPositiveInfinity(lower) || double.IsNegativeInfinity(upper))
            throw scanner.Damaged(field, $"{scanner.Quote(field)} stands for infinity, which no value reaches");
    }

    private void RequireWithin(long count, long limit, string what)
    {
        if (count <= limit)
            return;
        string message = $"the model has more than {limit} {what}, which is the limit";
        throw new FormulaException([scanner.At(0, MpsCodes.TooLarge, message)]);
    }

    private FormulaException Unsupported(int field, string message) => new([scanner.At(field, MpsCodes.Unsupported, message)]);
}
