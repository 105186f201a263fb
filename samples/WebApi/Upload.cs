using Desca;

namespace WebApi;

/// <summary>
/// A row without a path, so that no client can name a file on the server. The model takes the image from the column that
/// LoadGrayImages would have filled.
/// </summary>
public sealed record Upload([property: GrayImageType] GrayImage Image);
