using System.Runtime.CompilerServices;

namespace Pincer.LinearAlgebra.Lu;

/// <summary>Arrays that are used again and again, and so grow but never shrink.</summary>
internal static class Arrays
{
    /// <summary>Makes room for <paramref name="length"/> items, keeping those that are there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] array, int length)
    {
        if (length > array.Length)
            Grow(ref array, length);
    }

    public static void Copy<T>(T[] source, ref T[] target, int length)
    {
        Reserve(ref target, source.Length);
        source.AsSpan(0, length).CopyTo(target);
    }

    private static void Grow<T>(ref T[] array, int length)
    {
        var larger = new T[Math.Max(length, (int)Math.Min(2L * array.Length, Array.MaxLength))];
        Array.Copy(array, larger, array.Length);
        array = larger;
    }
}
