using Pincer.Expressions;

namespace Pincer.Symbolic;

/// <summary>A form with its coefficient in a sum, or its exponent in a product.</summary>
internal readonly record struct Part(Form Form, Ratio Weight);

/// <summary>
/// A formula in the tidy form that a <see cref="FormBuilder"/> keeps: a weighted sum, a product of powers, a function of
/// forms, or a leaf. The number 1 is the empty product, and every other number is a multiple of it.
/// </summary>
internal sealed class Form(Operation operation, Part[] parts, Term? leaf = null) : IEquatable<Form>
{
    public Operation Operation => operation;

    public Part[] Parts => parts;

    /// <summary>A variable, or a number that is kept by its name.</summary>
    public Term? Leaf => leaf;

    /// <summary>The place in its builder's list, after all its parts.</summary>
    public int Id { get; set; }

    public bool IsSum => operation.Kind == NodeKind.Sum;

    public bool IsProduct => operation.Kind == NodeKind.Multiply;

    public bool IsZero => IsSum && parts.Length == 0;

    public bool IsOne => IsProduct && parts.Length == 0;

    /// <summary>The value of a form that is a plain number.</summary>
    public Ratio? Number => IsZero ? new(0) : IsOne ? new(1) : IsSum && parts is [{ Form.IsOne: true } only] ? only.Weight : null;

    // Parts are already unique in their builder, so one level is all there is to compare.
    public bool Equals(Form? other)
    {
        if (other is null || operation != other.Operation || parts.Length != other.Parts.Length)
            return false;
        for (int position = 0; position < parts.Length; position++)
        {
            if (parts[position].Form.Id != other.Parts[position].Form.Id
                || parts[position].Weight != other.Parts[position].Weight)
                return false;
        }

        return leaf is null || (leaf.Name == other.Leaf!.Name && leaf.Value.Equals(other.Leaf.Value));
    }

    public override bool Equals(object? obj) => Equals(obj as Form);

    public override int GetHashCode()
    {
        int hash = HashCode.Combine(operation, leaf?.Name, leaf?.Value);
        foreach (Part part in parts)
            hash = HashCode.Combine(hash, part.Form.Id, part.Weight);
        return hash;
    }
}
