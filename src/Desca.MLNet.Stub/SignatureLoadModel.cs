namespace Microsoft.ML;

/// <summary>Stands in for the delegate that marks a loader of saved models. Only its name is used.</summary>
public delegate void SignatureLoadModel();
