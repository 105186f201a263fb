// Loads MODEL and scores the rows of DATA.idv, as an application would that names no type of Desca.MLNet.
using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;

var ml = new MLContext();
IDataView scored = ml.Model.Load(args[0], out _).Transform(ml.Data.LoadFromBinary(args[1]));
Console.WriteLine(string.Join("; ", scored.Schema.Select(column => $"{column.Name}: {column.Type}")));
Console.WriteLine(
    string.Join(' ', scored.GetColumn<float>("Score").Select(score => score.ToString(CultureInfo.InvariantCulture))));
