// The F# program that packages.sh builds against the packed Desca.MLNet. F# has no `with` for a C# record, so it sets options
// in the call of the constructor.
open Desca
open Microsoft.ML
open Microsoft.ML.Data

[<CLIMutable>]
type File = { Path: string }

let ml = MLContext()
let files = ml.Data.LoadFromEnumerable [ { Path = "brain-t1.png" } ]
let options = DescaOptions(SampleCount = 8, Seed = 7)

let model =
    EstimatorChain<ITransformer>()
        .Append(ml.Transforms.LoadGrayImages("Image", "samples/images", "Path", ImageReadOptions(Channel = 0)))
        .Append(ml.Transforms.ResizeGrayImages("Image", 64, 64))
        .Append(ml.Transforms.DescaFeatures("Features", "Image", options, stride = 32))
        .Fit(files)

let features = model.Transform(files).GetColumn<float32[]>("Features") |> Seq.exactlyOne

let holds =
    model.LastTransformer.Extractor.Options.Equals options
    && features.Length = 4 * DescaExtractor(options).Length
    && features.Length < 4 * DescaExtractor().Length
    && DescaOptions().Equals DescaOptions.Default
    && DascOptions(PairCount = 9).PairCount = 9
    && LssOptions(Rings = 2).Rings = 2
    && MatchSearchOptions(SearchRadius = 12).SearchRadius.Value = 12
    && TrainingPairOptions(Margin = 5).Margin = 5

printfn "Options that are set from F# take effect: %s" (if holds then "yes" else "NO")
exit (if holds then 0 else 1)
