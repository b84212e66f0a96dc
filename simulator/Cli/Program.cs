using System.Text;
using Basepoint.Cli.Frame;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return Application.Run(args, Console.Out, Console.Error, CancellationToken.None);
