using Desca.Cli;

using var signals = new SignalCleanup();
return Tool.Run(args, Console.Out, Console.Error, showProgress: ProgressBar.IsAvailable);
