Microsoft.Extensions.Hosting.HostingAbstractionsHostExtensions.Run(Microsoft.Azure.Functions.Worker.Builder.FunctionsApplication.CreateBuilder(args).Build());
