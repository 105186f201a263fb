using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Desca.Tests;

public sealed class WebApiTests(WebApiTests.Server server) : IClassFixture<WebApiTests.Server>
{
    [Theory]
    [InlineData("brain-pd.png", 221, 257, "png", true)]
    [InlineData("brain-pd.png", 900, 640, "tif", true)]
    [InlineData("motorcycle-left.png", 60, 45, "png", false)]
    public async Task TenBitPicturesInSixteenBitFilesOfAnySizeAreClassified(
        string name, int width, int height, string extension, bool isScan)
    {
        using var files = new Workspace();
        GrayImage dim = ImageFile.ReadGray(Repository.SampleImage(name)).Resize(width, height).Map(pixel => pixel / 64);
        byte[] upload = await File.ReadAllBytesAsync(files.Write($"upload.{extension}", dim, SampleType.UInt16));

        var answers = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Post(upload)));

        Assert.All(answers, answer => Assert.Equal(HttpStatusCode.OK, answer.Status));
        Assert.All(answers, answer => Assert.Equal(isScan, answer.Body.GetProperty("isBrainScan").GetBoolean()));
        Assert.Single(answers.DistinctBy(answer => answer.Body.GetProperty("probability").GetSingle()));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("This is no picture.", "not .*(image|PNG)")]
    [InlineData("P5 30 20 255\nshort", "truncated|short")]
    [InlineData("P5 5000 4000 255\n", "5000×4000.*limit")]
    public async Task ABadFileGetsA400WithTheCause(string content, string cause)
    {
        (HttpStatusCode status, JsonElement body) = await Post(Encoding.ASCII.GetBytes(content));

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Matches(cause, body.GetProperty("detail").GetString());
    }

    [Fact]
    public async Task TooManyBytesAreRefusedBeforeAnyIsSent()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, server.Client.BaseAddress!.Port);
        using var reader = new StreamReader(client.GetStream());

        await client.GetStream().WriteAsync(
            "POST /classify HTTP/1.1\r\nHost: localhost\r\nContent-Length: 32000001\r\n\r\n"u8.ToArray());

        Assert.StartsWith("HTTP/1.1 413", await reader.ReadLineAsync(patience.Token));
    }

    private async Task<(HttpStatusCode Status, JsonElement Body)> Post(byte[] upload)
    {
        using var content = new ByteArrayContent(upload);
        using HttpResponseMessage response = await server.Client.PostAsync("classify", content);
        return (response.StatusCode, await response.Content.ReadFromJsonAsync<JsonElement>());
    }

    /// <summary>The sample, in a process of its own, on a free port of the loopback address.</summary>
    public sealed class Server : IDisposable
    {
        private readonly Workspace _files = new();
        private readonly Process _process;

        public Server()
        {
            _process = _files.Start("WebApi", "--urls", "http://127.0.0.1:0");
            Task<string> errors = _process.StandardError.ReadToEndAsync();
            Match address = Match.Empty;
            while (!address.Success)
            {
                string line = _process.StandardOutput.ReadLine() ?? throw new InvalidOperationException(errors.Result);
                address = Regex.Match(line, @"(?<=Now listening on: )http://127\.0\.0\.1:[0-9]+");
            }

            // The server would stall if nobody read its log.
            _ = _process.StandardOutput.ReadToEndAsync();
            Client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(address.Value) };
        }

        public HttpClient Client { get; }

        public void Dispose()
        {
            Client.Dispose();
            _process.Kill();
            _process.WaitForExit();
            _process.Dispose();
            _files.Dispose();
        }
    }
}
