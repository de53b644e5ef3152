#include "robots/builtin.h"

#include <stddef.h>

const struct builtin_rule builtin_rules[] = {
    {.name = "AI crawler or fetcher",
     .names = true,
     .ai = true,
     .pattern = "GPTBot|ChatGPT-User|ChatGPT Agent|OAI-SearchBot|ClaudeBot|Claude-User|Claude-Web|"
                "Claude-SearchBot|Claude-Code|anthropic-ai|PerplexityBot|Perplexity-User|"
                "MistralAI|cohere-ai|cohere-training|DeepSeekBot|meta-externalagent|"
                "meta-externalfetcher|meta-webindexer|Google-Extended|Google-CloudVertexBot|"
                "Google-NotebookLM|GoogleAgent|Google-Agent|Gemini-Deep-Research|Applebot-Extended|"
                "Amazonbot|Bytespider|CCBot|AI2Bot|Diffbot|DuckAssistBot|YouBot|Firecrawl|"
                "Manus-User|Kimi-User|NovaAct|PanguBot|Timpibot|omgili"},
    {.name = "search engine",
     .names = true,
     .pattern = "Googlebot|GoogleOther|bingbot|YandexBot|Baiduspider|DuckDuckBot|Applebot|PetalBot|"
                "Sogou web spider|SeznamBot|Yahoo! Slurp"},
    {.name = "headless browser",
     .pattern = "headless|phantomjs|slimerjs|casperjs|puppeteer|playwright|selenium|webdriver|"
                "cypress|htmlunit|jsdom|zombie\\.js|wkhtmlto|webkit2png|\\bsplash\\b|prerender|"
                "rendertron|lightpanda|browserless|automat(?:ion|ed)|\\brenderer"},
    {.name = "link previewer",
     .pattern = "preview|unfurl|embedly|iframely|oembed|opengraph|externalhit|thumb|screensh|"
                "snapshot|favicon|^whatsapp|imageproxy|emailproxy|readability|mastodon"},
    {.name = "monitor",
     .pattern = "monitor|uptime|check|probe|synthetic|lighthouse|pagespeed|pingdom|gtmetrix|"
                "\\bptst\\b|webpagetest|statuscake|site24x7|nagios|zabbix|datadog|newrelic|"
                "catchpoint|dynatrace|gomezagent|\\bwpm\\b|debugbear|speedcurve|observatory|"
                "diagnostic|measurement|watchdog|\\bhealth|cloudflare|tester\\b|testing"},
    {.name = "scanner",
     .pattern = "scan(?!ia)|audit|inspect|validat|verif|analy[sz]|nmap|nikto|nessus|nuclei|openvas|"
                "qualys|sqlmap|zgrab|acunetix|vulnerab|pentest|fingerprint|survey|research"},
    {.name = "HTTP library",
     .pattern =
         "http.?(?:client|request|lib|get|agent|status)|winhttp|okhttp|aiohttp|libwww|lwp\\b|curl|"
         "wget|python|urllib|^java|\\bperl\\b|\\bruby/|\\bphp|^node|node\\.?js|axios|golang|"
         "guzzle|powershell|postman|restsharp|mechanize|jsoup|web.?services? client|"
         "indy library|apache|\\bsiege"},
    {.name = "feed reader", .pattern = "feed|\\brss|rss\\b|subscriber|aggregator"},
    {.name = "calls itself a robot",
     .pattern =
         "bot|crawl|spider|scrap|harvest|fetch|archiv|index|extract|collector|download(?:er)|"
         "grabber|parser|classifier|discovery|lookup|finder|retriev|\\bseo|backlink|sitemap|"
         "httrack|offline|copier|slurp|\\bagent\\b(?!:)|agent/"},
    {.name = "Google service", .pattern = "google"},
    {.name = "URL in the agent",
     .pattern = "https?:|www\\.|\\.com(?![\\w.])|\\.org(?![\\w.])|[a-z]{3}\\.net(?![\\w.]| CLR)|"
                "\\.io\\b|\\.ai\\b|\\.edu\\b|\\.gov\\b|\\.info\\b|\\.html?\\b"},
    {.name = "e-mail address in the agent",
     .pattern =
         "\\w@[a-z][\\w-]*\\.[a-z]{2}|mailto:|\\[at\\]|\\(at\\)| dot (?:com|org|net)\\b|contact"},
    {.name = "code in the agent",
     .pattern = "\\$\\{|<script|<\\?|\\bselect[ (]|sleep\\(|\\(\\) \\{|^user.agent"},
    {.name = "only claims to be compatible",
     .pattern =
         "compatible[;,] *+(?!MSIE|Konqueror|U;|Opera|iCab|Linux|Windows|Android|ms-office|"
         "Teleca|Polaris|OSS/|BREW|Netfront|OmniWeb|AOL|Trident|AvantGo|[\\w .-]*browse)[a-z]"},
    {0},
};

#define PLATFORM                                                                                   \
    "(?:windows|win ?(?:9|nt|32|64|16|ce)|mac|linux|x11|android|ip(?:hone|ad|od)|cros|bsd|sunos|"  \
    "mobile|tablet|tv|tizen|web[o0]s|symbian|series ?[46]0|blackberry|bb10|playbook|playstation|"  \
    "nintendo|xbox|amiga|morphos|beos|haiku|os/2|fuchsia|harmony|bada|meego|brew|unix|\\bios)"
#define ENGINE "(?:web[ k]+it|gecko|msie|trident|khtml|presto|opera|chrom|firefox|safari|netfront)"

const struct builtin_rule browser_shapes[] = {
    {.name = "browser",
     .pattern = "^Mozilla/5\\.0 \\((?:Windows NT|Linux|Macintosh|iPhone|iPad|X11|Android)[^)]*+\\) "
                "(?:AppleWebKit|Gecko)/"},
    {.name = "browser", .pattern = "^(?=.*?" PLATFORM ").*?" ENGINE},
    {.name = "browser",
     .pattern = "^Mozilla/\\d.*(?:web ?kit|gecko|khtml|firefox/|chrome/)|^Opera[/ ]\\d.*\\("},
    {.name = "browser",
     .pattern = "browser|^(?:lynx|e?links|w3m|dillo|netsurf|ibrowse|amaya)[/ ]|mosaic"},
    {.name = "phone or television",
     .pattern = "midp|cldc|\\bwap|ucweb|obigo|netfront|\\bmaui|\\bbrew|symbian|blackberry|"
                "hbbtv|smart.?tv|playstation|nintendo"},
    {.name = "app on a reader's device",
     .pattern = "\\bandroid[ /;]+\\d|\\(linux; ?(?:u; ?)?android|windows phone|"
                "^(?:mobile)?safari.*darwin/"},
    {0},
};

const char *const innocent_parts[] = {
    /* An Android agent's model and build: the rest of its comment, if that has no address in it. */
    "(?<=[ ;(])Android[ /]?[\\d.]*+[^;()]{0,12};\\K"
    "(?:(?!://|bot[/;)]|crawl|compatible)[^()]|\\([^()]*\\))++(?=\\))",
    "[^;()]{0,60} Build/[^;() ]*",
    /* Apps repeat the device after their own name. */
    "Android \\(\\d+/[\\d.]+; \\d+dpi;\\K(?:[^()]|\\([^()]*\\))*",
    "FB(?:MF|BD|DV|CR)/[^;\\]]*",
    "motorola|cubot|GoogleApp|Google ?(?:TV|Pixel|Nexus|play)|[;(] ?Google[;/]",
    "[HG]MSCore|QBCore|Core/[\\d.]+(?= QQBrowser)|baidu(?:boxapp|browser|hd)|\\(Baidu; P\\d|"
    "Sogou(?:M?SE|Mobile|Search)|YandexSearch|libwww-FM|^ELinks|Camscanner",
    NULL,
};
