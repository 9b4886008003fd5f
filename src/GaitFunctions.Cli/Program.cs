using GaitFunctions.Cli;

return await GaitCommandLine.RunAsync(args, Console.Out, Console.Error);
