using System.Drawing;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms.Image;

namespace Desca;

/// <summary>An input column of <see cref="MLImage"/> or of <see cref="GrayImage"/>.</summary>
internal sealed class ImageColumn(DataViewSchema schema, string name)
{
    private const string DroppedHint =
        " A cache (AppendCacheCheckpoint, Cache) or ShuffleRows drops image columns: if there is one before this step, "
        + "load the images after it, or move it behind the features.";

    public DataViewSchema.Column Column { get; } = schema.Require(
        name, "an image, from LoadImages or LoadGrayImages", type => type is ImageDataViewType or GrayImageDataViewType,
        DroppedHint);

    /// <summary>The size that the column's type declares, if it does.</summary>
    public Size? Size => Column.Type is ImageDataViewType { Width: > 0 } type
        ? new Size(type.Width, type.Height)
        : (Column.Type as GrayImageDataViewType)?.Size;

    public bool HoldsMLImages => Column.Type is ImageDataViewType;

    /// <summary>Reads the row's image, or null if it is missing.</summary>
    public Func<GrayImage?> GetReader(DataViewRow row)
    {
        if (HoldsMLImages)
        {
            Func<MLImage?> borrow = GetBorrower(row);
            return () => borrow()?.ToGrayImage();
        }

        return Checked(row.GetGetter<GrayImage?>(Column), image => new Size(image.Width, image.Height));
    }

    /// <summary>Reads the row's <see cref="MLImage"/> without converting it. It is valid until the next call.</summary>
    public Func<MLImage?> GetBorrower(DataViewRow row) =>
        Checked(BorrowedImages.GetGetter(row, Column), image => new Size(image.Width, image.Height));

    /// <summary>ML.NET does not hold an image to the size in its type.</summary>
    private Func<T?> Checked<T>(ValueGetter<T?> read, Func<T, Size> measure)
        where T : class => () =>
    {
        T? image = null;
        read(ref image);
        if (image is not null && Size is Size declared && measure(image) is Size actual && actual != declared)
        {
            throw new InvalidOperationException(
                $"The image in column '{name}' is {actual.Width} wide and {actual.Height} high, but its type {Column.Type} "
                + $"declares {declared.Width} wide and {declared.Height} high. Resize the image, or correct the declared size.");
        }

        return image;
    };
}
