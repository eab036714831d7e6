// Release 858d2f9, frozen: its redisCaches, and its test/caching/cached.js with the emitter and runtime behind that.
// Bundled by esbuild, with its packages left external. It stands for processes that are out there: never regenerate it.
/* oxlint-disable */
var lt=Object.defineProperty;var ht=(r,e)=>{for(var t in e)lt(r,t,{get:e[t],enumerable:!0})};function x(r,e){let[,t,n]=typeof r=="string"&&/^(\S+?)(ms|s|m|h|d)$/.exec(r)||[],s=Number(t)*({ms:1,s:1e3,m:6e4,h:36e5,d:864e5}[n??""]??NaN);if(s>=0&&s<=Number.
MAX_SAFE_INTEGER/2)return Math.ceil(s);let i=typeof r=="string"?`'${r}'`:String(r);throw new TypeError(`${e} is ${i}. Write a duration with its unit (ms, s, m, \
h or d), such as '30s'.`)}function g(r){return typeof r?.then=="function"}function y(r,e){return g(r)?Promise.resolve(r).then(e):e(r)}function M(r,e){let t;try{t=r()}catch(n){return e(n)}
return g(t)?Promise.resolve(t).catch(e):t}function E(r){return r.some(g)?Promise.all(r):void 0}function j(r){throw r}function Te(r){return Promise.resolve(r)}function _(r){
return Promise.reject(r)}var N={nodes:16384,parts:12,depth:3,text:128},ut=1e5,xe={},ft={},dt={},ve={},U=class{key=void 0;part=void 0;first=void 0;others=void 0},D=class{#e=new U;#n=0;#t=0;nodeOf(e){
return this.#r(this.#e,e,0)}keyOfPair(e,t){if(!(!Ae(e)||!Ae(t)))return L(L(L(L(this.#e,xe),e),t),ve)?.key}#r(e,t,n){if(typeof t!="object"||t===null)return(typeof t==
"string"?t.length<=N.text:typeof t!="function"&&!Object.is(t,-0))?this.#s(e,t):void 0;if(n===N.depth)return;let s,i=Object.getPrototypeOf(t);if(i===Array.prototype){
let o=t;s=o.length<=N.parts?this.#s(e,xe):void 0;for(let a=0;s&&a<o.length;a++)s=this.#r(s,o[a],n+1)}else{if(i===Date.prototype)return s=this.#s(e,dt),s&&this.#s(
s,t.getTime());if(i===Object.prototype&&Object.getOwnPropertySymbols(t).length===0){let o=0;s=this.#s(e,ft);for(let a in t){if(!s||++o>N.parts)return;s=this.#s(
s,a),s&&=this.#r(s,t[a],n+1)}}}return s&&this.#s(s,ve)}#s(e,t){return L(e,t)??this.#i(e,t)}#i(e,t){if(this.#n===N.nodes){++this.#t===ut&&([this.#e,this.#n,this.#t]=
[new U,0,0]);return}this.#n++;let n=new U;return e.first||Number.isNaN(t)?(e.others??=new Map).set(t,n):[e.part,e.first]=[t,n],n}};function L(r,e){return r&&(r.
part===e?r.first:r.others?.get(e))}function Ae(r){return typeof r!="object"&&!Object.is(r,-0)}var mt=126,Ce=100,pt=1e6;function Re(r){return typeof r=="string"?r:`~${r}`}function Oe(r){let e=Number(r.slice(1));return r===`~${e}`?e:r}function P(r){let e=r.
length;for(;e>0&&r[e-1]===void 0;)e--;return e<=1&&!Array.isArray(r[0])?r[0]:e===r.length?r:r.slice(0,e)}function Y(r){return Array.isArray(r)&&r.length>1?P(r):
r}var H=class{#e=new WeakMap;#n=new Map;#t=new D;#r=0;#s="";of(e,t){if(typeof e=="string"){if(e===""||e.charCodeAt(0)!==mt)return e}else if(typeof e=="number"&&
(e!==0||1/e>0))return e;return this.#i(e,t)}ofPair(e,t,n){return(t===void 0?void 0:this.#t.keyOfPair(e,t))??this.of(P([e,t]),n)}#i(e,t){let n=this.#t.nodeOf(e);
if(n?.key!==void 0)return n.key;this.#r=pt,this.#s=t;let s="~"+this.#o(e,0);return n&&n===this.#t.nodeOf(e)&&(n.key=s),s}#o(e,t){switch(typeof e){case"string":return e.
length+'"'+e;case"number":return e===0&&1/e<0?"-0":""+e;case"bigint":return e+"n";case"symbol":return this.#y(e);case"function":return this.#u("holds a function");case"\
object":return e===null?"null":this.#a(e,t+1);default:return""+e}}#a(e,t){t>Ce&&this.#u(`is cyclic, or nested more than ${Ce} levels deep`);let n=Object.getPrototypeOf(
e);return n===Object.prototype||n===null?this.#l(e,Object.keys(e),t):n===Array.prototype?this.#c(e,t):n===Date.prototype?"D"+e.getTime():this.#g(n)+this.#m(e,t)}#c(e,t){
this.#d(e.length);let n="[";for(let s=0;s<e.length;s++)n+=(s===0?"":",")+this.#o(e[s],t);return n+"]"}#l(e,t,n){let s=e;this.#d(t.length),gt(t);let i="{";for(let a of t)
i+=a.length+'"'+a+this.#o(s[a],n)+",";let o=Object.getOwnPropertySymbols(e);if(o.length>0){let c=o.filter(l=>Object.prototype.propertyIsEnumerable.call(e,l)).map(
l=>[l,s[l]]);c.length>0&&(i+=this.#h(c,n))}return i+"}"}#h(e,t){return this.#d(e.length),`(${e.map(n=>this.#o(n,t)).sort()})`}#m(e,t){let n=Object.prototype.toString.
call(e).slice(8,-1),s=()=>this.#l(e,Object.keys(e),t);if(Array.isArray(e))return this.#c(e,t);if(ArrayBuffer.isView(e))return Pe(new Uint8Array(e.buffer,e.byteOffset,
e.byteLength));if(n==="URL"||n==="URLSearchParams"||n==="RegExp"||n.startsWith("Temporal."))return this.#o(String(e),t);switch(n){case"Object":return s();case"A\
rrayBuffer":case"SharedArrayBuffer":return Pe(new Uint8Array(e));case"Map":case"Set":return this.#h([...e],t)+s();case"Date":case"Number":case"String":case"Bool\
ean":case"BigInt":return this.#c([e.valueOf()],t)+s();case"Error":return this.#c([e.message,e.cause],t)+s();default:return Object.keys(e).length>0?s():this.#u(`\
holds a ${n}, which has no value to compare`)}}#g(e){let t=this.#e.get(e);if(t!==void 0)return t;let n=Object.hasOwn(e,"constructor")?e.constructor:void 0,s=typeof n==
"function"?n.name:"";return yt(e)&&this.#u(`holds an instance of ${s}, whose #private fields cannot be compared`),this.#f(e,`C${s.length}"${s}`)}#y(e){let t=String(
e);return Symbol.keyFor(e)!==void 0?`R${t.length}"${t}`:this.#e.get(e)??this.#f(e,`S${t.length}"${t}`)}#f(e,t){let n=this.#n.get(t)??0,s=`${t}${n||""}:`;return this.#n.
set(t,n+1),this.#e.set(e,s),s}#d(e){(this.#r-=e)<0&&this.#u("holds more than a million values")}#u(e){throw new TypeError(`The cache key of ${this.#s} ${e}. Use\
 a key that names the entry, such as an id.`)}};function gt(r){if(r.length>12)return void r.sort();for(let e=1;e<r.length;e++){let t=r[e],n=e;for(;n>0&&r[n-1]>t;n--)
r[n]=r[n-1];r[n]=t}}function Pe(r){return`<${Array.from(r,e=>(e+256).toString(16).slice(1)).join("")}>`}function yt(r){if(/^\[object (URL|URLSearchParams|Temporal\.\w+)]$/.
test(Object.prototype.toString.call(r)))return!1;for(let e=r;e!==null;e=Object.getPrototypeOf(e))if(/\bthis\.#[\p{ID_Continue}$]+(?![\p{ID_Continue}$(])/u.test(
String(e.constructor)))return!0;return!1}function G(r,e){let t=()=>console.error(`prewire: ${e.message}`);if(!r)return t();try{Promise.resolve(r(e)).catch(t)}catch{t()}}function Ie(r,e){return new Error(
`${r}: ${e instanceof Error?e.message:String(e)}`,{cause:e})}var R=class{name;backend;keys=new H;counts={hits:0,misses:0,loads:0,puts:0,evictions:0,overflows:0,errors:0};ttl;loads=new Map;#e;#n=new Map;#t=0;#r=[];constructor(e,t,n){
this.name=e,this.ttl=t.ttl===void 0?void 0:x(t.ttl,`The ttl of cache '${e}'`),this.#e=t.onError,this.backend=n({overflowed:()=>this.counts.overflows++,invalidated:s=>this.#i(
s),failed:(s,i)=>this.failed(s,i)})}hit(e){let t=this.backend.atHand(e);if(!(t===void 0||!B(t)))return this.counts.hits++,t}addReader(e,t){this.#t=Math.max(this.#t,
e),t&&this.#r.push(t)}entry(e,t,n=this.ttl,s,i){let o=n===void 0?void 0:Date.now()+n;return{value:e,tags:t,staleAt:o,expiresAt:o===void 0?void 0:o+this.#t,type:s,
promised:i}}fill(e,t){let n=y(this.#n.get(e),()=>this.backend.set(e,t));if(!g(n)||this.backend.remote)return n;let s=()=>this.#n.get(e)===i&&this.#n.delete(e),i=n.
then(s,s);return this.#n.set(e,i),n}overwrite(e,t){return this.counts.puts++,this.#s({kind:"key",key:e},()=>this.fill(e,t))}remove(e){this.counts.evictions++;let t=e.
kind==="key"?[this.#n.get(e.key)]:[...this.#n.values()];return this.#s(e,()=>y(E(t),()=>this.backend.remove(e)))}failed(e,t){this.counts.errors++,e!==void 0&&this.
report(e,t)}report(e,t){G(this.#e,Ie(`Cache '${this.name}': ${e}`,t))}#s(e,t){this.#i(e);let n=t();return g(n)?n.then(()=>this.#i(e,!0)):void 0}#i(e,t=!1){let n=e.
kind==="key"?this.loads.get(e.key)??[]:[...this.loads.values()].flat();for(let s of n)t&&this.backend.remote&&s.claimed||(e.kind!=="tags"||s.hasTag(this,e.tags)?
s.spoiled=!0:s.tagsEvicted(e.tags))}get(e){return y(this.#a(e),t=>t?.value)}has(e){return y(this.#a(e),t=>t!==void 0)}put(e,t,{ttl:n,tags:s=[]}={}){let i=n===void 0?
void 0:x(n,`The ttl of a put to cache '${this.name}'`),o=[...new Set(this.#r.map(c=>c.writes))],a=o.length===0?void 0:o.join("&");return this.overwrite(this.#o(
e),this.entry(t,V(s,`cache '${this.name}'`),i,a))}evict(e){return this.remove({kind:"key",key:this.#o(e)})}evictTags(e){return this.remove({kind:"tags",tags:V(e,
`cache '${this.name}'`)})}clear(){return this.remove({kind:"all"})}stats(){return{...this.counts}}#o(e){return this.keys.of(e,`an entry of '${this.name}'`)}#a(e){
let t=this.#r.length===0?void 0:le(this.#r.flatMap(({reads:n})=>n));return y(this.backend.get(this.#o(e),t),n=>n&&B(n)?n:void 0)}};function B(r){return r.staleAt===void 0||r.staleAt>Date.now()}function le(r){let e=new Set(r);return t=>t===void 0||e.has(t)||t.split("&").some(n=>n.split("|").
every(s=>e.has(s)))}function V(r,e){let t=Array.isArray(r)?[...r]:[r];if(t.every(n=>typeof n=="string"))return t;throw new TypeError(`The tags of ${e} must be a\
 string or a list of strings.`)}function F({caches:r,defaults:e},t){let n=new Map,s=(i,o)=>{let a=Object.entries(o??{}).filter(([,l])=>l!==void 0),c=t(i,{...e,...Object.fromEntries(a)});return n.
set(i,c),c};for(let[i,o]of Object.entries(r??{}))s(i,o);return{getCache(i){let o=n.get(i);if(o)return o;if(e||!r)return s(i);let a=[...n.keys()].map(c=>`'${c}'`).
join(", ")||"none";throw new Error(`There is no cache '${i}': the manager lists ${a}. Add it to caches, or give defaults.`)},getCacheNames:()=>[...n.keys()]}}import{setTimeout as Mt}from"node:timers/promises";var W=class{#e=new Set;#n=new Set;#t=!1;get isEmpty(){return!this.#t&&this.#e.size+this.#n.size===0}add(e){if(!this.#t){if(e.kind==="key")this.#e.add(e.key);else if(e.
kind==="tags")for(let t of e.tags)this.#n.add(t);e.kind!=="all"&&this.#e.size+this.#n.size<=1e4||(this.take(),this.#t=!0)}}take(){let e=[...this.#t?[{kind:"all"}]:
[],...Array.from(this.#e,t=>({kind:"key",key:t})),...Array.from(this.#n,t=>({kind:"tags",tags:[t]}))];return this.#e.clear(),this.#n.clear(),this.#t=!1,e}};import{parse as wt,stringify as kt}from"devalue";var bt=[],$t=/^1 (-?\d+) (\S+) (\S+) (\[[^\n]*)\n/,Et={Buffer:r=>Buffer.isBuffer(r)&&[r.toString("base64")]},St={
Buffer:([r])=>Buffer.from(r,"base64")},J=class{#e;#n;constructor(e){this.#e=e,this.#n=e?`codec:${encodeURIComponent(e.version??"")}`:"plain"}writeValue(e){return kt(
this.#e&&e!=null?[this.#e.encode(e)]:e,Et).replace(/\p{Surrogate}/gu,n=>`\\u${n.charCodeAt(0).toString(16)}`)}write(e,t,n){return`${e.type??"-"} ${this.#n} ${JSON.
stringify(t)}
${n}`}read(e,t){let n=$t.exec(e);if(!n){if(/^(?!1 )\d+ /.test(e))return;throw new Error("it has no header")}let s=n[2]==="-"?void 0:n[2];if(n[3]!==this.#n||!(t?.(
s)??!0))return;let i=n[4]==="[]"?bt:JSON.parse(n[4]);if(!i.every(c=>typeof c[0]=="string"))throw new Error("its tags are damaged");let o=Tt(e.slice(n[0].length));
return{value:this.#e&&o!=null?this.#e.decode(o[0]):o,staleAt:Number(n[1]),stamps:i}}};function Tt(r){try{return wt(r,St)}catch{throw new Error("its value is dam\
aged")}}import{randomBytes as xt}from"node:crypto";import{performance as Me}from"node:perf_hooks";var he=10,z=class{#e;#n;#t=new Map;#r=0;#s;#i=0;#o;constructor(e,t){this.#e=Math.min(e/he,2**31-1),this.#n=t}watch(e,t=n=>n){
return this.#t.size===0&&(this.#o??this.#c()).ref(),new Promise((n,s)=>{this.#t.set(s,this.#r),e.then(i=>(this.#a(s),n(i)),i=>(this.#a(s),s(t(i))))})}abort(e){for(let t of this.#t.
keys())t(e);this.#t.clear(),this.#h()}#a(e){this.#t.delete(e)&&this.#t.size===0&&this.#o?.unref()}#c(){return this.#r=Me.nodeTiming.idleTime,this.#o=setInterval(
()=>this.#l(),this.#e)}#l(){let[e]=this.#t;if(!e)return this.#h();let[t,n]=e;this.#i=t===this.#s?this.#i+1:0,this.#s=t,this.#r=Me.nodeTiming.idleTime,(this.#i>=
he||this.#r-n>this.#e*(he+1))&&this.#n()}#h(){clearInterval(this.#o),this.#o=void 0}};var vt=1e3,At=2e3,ue={first:50,longest:1e3},Ct=3e3,X=class{id=xt(9).toString("base64url");channel;trustedUntil=0;starting;isUp=!1;isClosed=!1;#e;#n;#t;#r;#s;#i;#o=ue.
first;#a=new Map;#c=[];#l=0;#h=!1;constructor(e,t,n,s){this.channel=t,this.#e=e,this.#n=n,this.#t=s;let i=()=>new Error(`no answer within ${n}ms`);this.#r=new z(
n,()=>{if(this.isUp)return this.#p(this.#s,i());this.#k(i()),this.#r.abort(i())});let o=()=>{this.starting=void 0};this.starting=this.#r.watch(this.#g()).then(o,
o)}get isCluster(){return this.#s?.isCluster??!1}localTime(e){return Date.now()+Math.floor(e-this.#l-performance.now())}send(e,t){let n=this.#s;return this.isUp?
this.#m(n,n.send(e,t)):Promise.reject(new S)}masters(){let e=this.#s;if(!this.isUp)throw new S;return e.masters().map(t=>n=>this.#m(e,t(n)))}close(){this.isClosed=
!0,this.#w()}#m(e,t){return this.#r.watch(t,n=>n instanceof Error&&n.message.startsWith("WRONGTYPE")?n:(this.#p(e,n),new S))}#g(){let e=this.#e.connection(t=>this.#p(
e,t));return this.#y(e)}async#y(e){let t=Math.max(Ct,this.#n*2);this.#s=e,this.#i=setTimeout(()=>this.#p(e,new Error(`no connection within ${t}ms`)),t).unref();
try{await e.open([this.channel,this.#f],(n,s)=>s===this.channel?this.#t.message(n):this.#a.get(n)?.()),await e.send(this.#f,["EVAL",Pt,"1",this.#f]),await this.#d(
e)}catch(n){this.#p(e,n)}if(this.#s!==e)return e.destroy();clearTimeout(this.#i),this.isUp=!0,this.#t.up(),this.#u(e)}get#f(){return`${this.channel}:${this.id}`}async#d(e){
let t=Date.now(),n=e.masters().map(async(i,o)=>{let a=new Promise(f=>this.#a.set(String(o),f)),c=performance.now(),[l]=await Promise.all([i(["TIME"]),i(["PUBLIS\
H",this.#f,String(o)]),a]),[h,u]=l;return Number(h)*1e3+Number(u)/1e3-c}),s=Math.max(...await Promise.all(n));this.#s===e&&(this.#c=[...this.#c.slice(-4),s],this.#l=
Math.min(...this.#c),this.trustedUntil=t+At)}#u(e){let t=()=>{this.#s===e&&(this.#o=ue.first,this.#h=!1,this.#u(e))};this.#i=setTimeout(()=>this.#m(e,this.#d(e)).
then(t,()=>{}),vt),this.#i.unref()}#p(e,t){!e||this.#s!==e||(this.#w(),this.#k(t),!this.isClosed&&(this.#i=setTimeout(()=>{this.#g()},this.#o*(.5+Math.random()/
2)).unref(),this.#o=Math.min(this.#o*2,ue.longest)))}#w(){let e=this.#s;this.#s=void 0,this.isUp=!1,this.trustedUntil=0,this.#c=[],this.#a=new Map,clearTimeout(
this.#i),this.#r.abort(new S),e?.destroy(),this.#t.down()}#k(e){if(this.#h)return;this.#h=!0;let{message:t,code:n}=e??{},s=this.#e.redact(t||n||String(e));this.#t.
fault(new Error(`${this.#e.label} is unavailable: ${s}. Calls go on uncached until it is back, and evictions are sent then.`))}},Pt="redis.call('SET', KEYS[1], \
'', 'PX', 1000) redis.call('DEL', KEYS[1])",S=class extends Error{constructor(){super("Redis is unavailable")}};import{LRUCache as Rt}from"lru-cache";var O=class{#e=new Map;#n;#t=new Map;#r=[];#s=0;constructor(e,t=1e4,n){if(!Number.isSafeInteger(t)||t<1)throw new TypeError(
`The max of cache '${e}' is ${String(t)}. Give a whole number of entries, 1 or more.`);this.#n=new Rt({maxSize:t,sizeCalculation:()=>1,dispose:({entry:s},i,o)=>{
o==="evict"&&n(),this.#e.delete(i);for(let a of s.tags){let c=this.#t.get(a);c?.delete(i)&&c.size===0&&this.#t.delete(a)}}})}atHand(e){let t=this.#e.get(e);if(t!==
void 0)return t.lastRead===0&&this.#r.push(t),t.lastRead=++this.#s,t.entry}get(e){let t=this.atHand(e);if(t?.expiresAt===void 0||t.expiresAt>Date.now())return t;
this.remove({kind:"key",key:e})}set(e,t){this.#i();let n={key:e,entry:t,lastRead:0};this.#n.set(e,n),this.#e.set(e,n);for(let s of t.tags)this.#t.set(s,(this.#t.
get(s)??new Set).add(e))}remove(e){if(this.#i(),e.kind==="all")this.#n.clear();else if(e.kind==="key")this.#n.delete(e.key);else for(let t of e.tags)for(let n of this.#t.
get(t)??[])this.#n.delete(n)}#i(){if(this.#s!==0){for(let e of this.#r.sort((t,n)=>t.lastRead-n.lastRead))this.#n.get(e.key),e.lastRead=0;this.#r.length=this.#s=
0}}};var q=class{version=0;#e;#n;#t;constructor(e,t,n,s,i){this.#e=e,this.#n=s,this.#t=n===0?void 0:new O(t,n,i)}get(e){let t=this.#t?.atHand(e);if(t===void 0)return;
let n=Date.now();return n<t.expiresAt&&n<this.#e.trustedUntil?t:void 0}admit(e,{value:t,tags:n,staleAt:s=1/0},i){i!==this.version||!this.#t||this.#t.set(e,{value:t,
tags:n,staleAt:void 0,expiresAt:Math.min(s,Date.now()+this.#n)})}drop(e){this.version++,this.#t?.remove(e)}};import{createHash as Ot}from"node:crypto";var It=200,Q=class{#e;constructor(e,t){this.#e=`${e}:${fe(t,/[^\w.-]/g)}`}entry(e){return typeof e=="number"?`${this.#e}#~${e}`:`${this.#e}#${fe(e,je)}`}tag(e){
return`${this.#e}@${fe(e,je)}`}get pattern(){return`${this.#e.replace(/[\\*?[\]]/g,"\\$&")}[#@]*`}},je=/[^\w.~,:"[\]+/-]/g;function fe(r,e){return r.length>It?`\
=${Ot("sha256").update(r,"utf16le").digest("base64url")}`:r.replace(e,t=>{let n=t.charCodeAt(0);return n<256?`%${n.toString(16).padStart(2,"0")}`:`%u${n.toString(
16).padStart(4,"0")}`})}function Ne({sender:r,cache:e,target:t}){let n=t.kind==="key"?Re(t.key):t.kind==="tags"?t.tags:null;return JSON.stringify([1,r,e,n])}function Le(r){
try{let[e,t,n,s]=JSON.parse(r);return e!==1?void 0:typeof s=="string"?{sender:t,cache:n,target:{kind:"key",key:Oe(s)}}:{sender:t,cache:n,target:Array.isArray(s)?
{kind:"tags",tags:s}:{kind:"all"}}}catch{return}}var Z=`local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
`,de=`local function keep(life)
  life = math.max(life, 60000)
  if redis.call('PTTL', KEYS[1]) < life then redis.call('PEXPIRE', KEYS[1], string.format('%.0f', life)) end
end
`,Ue=`local function leases()
  local live = {}
  for _, field in ipairs(redis.call('HKEYS', KEYS[1])) do
    if field ~= 'entry' then
      local token, deadline = string.match(redis.call('HGET', KEYS[1], field), '^(%S+) (%d+)$')
      if token and tonumber(deadline) > now then live[#live + 1] = { field, token, tonumber(deadline) }
      else redis.call('HDEL', KEYS[1], field) end
    end
  end
  return live
end
`,me=`local lease = redis.pcall('HGET', KEYS[1], ARGV[1])
if type(lease) ~= 'string' or string.match(lease, '^%S+') ~= ARGV[2] then return 0 end
`,Ge=`local function write(fresh, text)
  return redis.call('HSET', KEYS[1], 'entry', string.format('1 %.0f ', now + fresh) .. text)
end
`,Ve=`${Z}${de}${Ue}local entry = redis.pcall('HGET', KEYS[1], 'entry')
if type(entry) == 'table' then redis.call('DEL', KEYS[1])
elseif entry and ARGV[5] ~= '*' then
  local digest = redis.sha1hex(entry)
  if digest ~= ARGV[5] then return { 'entry', entry, digest } end
end
local field, taken, holder = ARGV[1], false, false
for _, lease in ipairs(leases()) do
  taken = taken or lease[1] == field
  holder = holder or string.sub(lease[2], 1, #ARGV[4]) == ARGV[4]
end
if taken and not holder then return { 'busy' } end
if taken then field = 'lease:' .. ARGV[2] end
redis.call('HSET', KEYS[1], field, string.format('%s %.0f', ARGV[2], now + ARGV[3]))
keep(ARGV[3])
return { 'lease', field }`,Ke=`${me}${Z}${de}redis.call('HSET', KEYS[1], ARGV[1], string.format('%s %.0f', ARGV[2], now + ARGV[3]))
keep(ARGV[3])
return 1`,_e=`${me}return redis.call('HDEL', KEYS[1], ARGV[1])`,De=`${me}${Z}${Ue}${Ge}redis.call('HDEL', KEYS[1], ARGV[1])
local added = write(ARGV[3], ARGV[5])
local life = tonumber(ARGV[4])
for _, other in ipairs(leases()) do life = math.max(life, other[3] - now) end
redis.call('PEXPIRE', KEYS[1], string.format('%.0f', life))
if added == 1 then return 1 end
redis.call('PUBLISH', ARGV[6], ARGV[7])
return 2`,He=`${Z}${Ge}redis.call('UNLINK', KEYS[1])
redis.call('PUBLISH', ARGV[4], ARGV[5])
write(ARGV[1], ARGV[3])
redis.call('PEXPIRE', KEYS[1], ARGV[2])`,pe=`redis.call('UNLINK', KEYS[1])
redis.call('PUBLISH', ARGV[1], ARGV[2])`,Ye=`${de}local token = redis.pcall('GET', KEYS[1])
if type(token) ~= 'string' then
  token = ARGV[1]
  redis.call('SET', KEYS[1], token)
end
keep(ARGV[2])
return token`;var ee=class{#e;#n;#t;#r=0;constructor(e,t,n){this.#e=e,this.#n=n,this.#t=new Q(t,n)}token(){return`${this.#e.id}.${(this.#r++).toString(36)}`}read(e){let t=this.#t.
entry(e);return this.#e.send(t,["HGET",t,"entry"])}claim({key:e,field:t,token:n},s,i){return this.#o(Ve,this.#t.entry(e),t,n,s,this.#e.id,i)}async renew({key:e,
field:t,token:n},s){return await this.#o(Ke,this.#t.entry(e),t,n,s)===1}release({key:e,field:t,token:n}){return this.#o(_e,this.#t.entry(e),t,n)}async commit({key:e,
field:t,token:n},{text:s,fresh:i,life:o}){let a=this.#i({kind:"key",key:e}),c=await this.#o(De,this.#t.entry(e),t,n,i,o,s,...a);return c===1?"added":c===2?"repl\
aced":"lost"}put(e,{text:t,fresh:n,life:s}){return this.#o(He,this.#t.entry(e),n,s,t,...this.#i({kind:"key",key:e}))}stamp(e,t){let n=async s=>[s,await this.#o(
Ye,this.#t.tag(s),this.token(),t)];return Promise.all(e.map(n))}async stillHold(e){let t=e.map(([s])=>this.#t.tag(s)),n=await Promise.all(t.map(s=>this.#e.send(
s,["GET",s])));return e.every(([,s],i)=>s===n[i])}remove(e){if(e.kind==="all")return this.#s();if(e.kind==="key")return this.#o(pe,this.#t.entry(e.key),...this.#i(
e));let t=n=>this.#o(pe,this.#t.tag(n),...this.#i({kind:"tags",tags:[n]}));return Promise.all(e.tags.map(t))}async#s(){let e=this.#e,t=e.masters().map(async n=>{
let s="0";do{let i=await n(["SCAN",s,"MATCH",this.#t.pattern,"COUNT","1000"]),o=i[1];e.isCluster?await Promise.all(o.map(a=>e.send(a,["UNLINK",a]))):o.length>0&&
await n(["UNLINK",...o]),s=i[0]}while(s!=="0")});await Promise.all(t),await e.masters()[0](["PUBLISH",...this.#i({kind:"all"})])}#i(e){return[this.#e.channel,Ne(
{sender:this.#e.id,cache:this.#n,target:e})]}#o(e,t,...n){return this.#e.send(t,["EVAL",e,"1",t,...n.map(String)])}};var Be=864e5,Fe=6e4,We={first:5,longest:100},jt={commit(){},release(){}},te=class{remote=!0;near;backlog=new W;#e;#n;#t;#r;#s=new Set;#i=0;constructor(e,t,{max:n,
codec:s},i){this.#e=e,this.#n=i,this.#t=new ee(e.link,e.prefix,t),this.#r=new J(s),this.near=new q(e.link,t,n,e.memoryTtl,i.overflowed)}atHand(e){return this.near.
get(e)}get(e,t){let{starting:n}=this.#e.link;if(n)return n.then(()=>this.get(e,t));let s=this.near.get(e);if(s)return s;if(!this.#o)return void this.#n.failed();
let{version:i}=this.near;return this.#t.read(e).then(o=>o===null?void 0:this.#c(e,o,t,i)).catch(o=>{this.#n.failed(o instanceof S?void 0:"an entry on Redis is u\
nreadable",o)})}async claim({key:e,tags:t,sharedAs:n,accepts:s}){let{lease:i}=this.#e,o=performance.now()+Fe,a=n===void 0?"*":"";try{for(let c=We.first;this.#o;){
let{version:l}=this.near,h=this.#t.token(),u=`lease:${n!==void 0&&performance.now()<o?n:h}`,[f,k]=await Promise.all([this.#t.claim({key:e,field:u,token:h},i,a),
this.#t.stamp(t,i)]);if(f[0]==="lease")return this.#h({key:e,field:f[1],token:h},k);if(f[0]==="busy"){await Mt(c),c=Math.min(c*2,We.longest);continue}let m=await(async()=>this.#c(
e,f[1],s,l))().catch(()=>{});if(m&&B(m))return m;a=f[2]}}catch{this.#n.failed()}return jt}set(e,t){let n={kind:"key",key:e},s;try{s=this.#r.writeValue(t.value)}catch(i){
return this.remove(n).then(()=>Promise.reject(i))}return this.#a(n,async()=>{let{version:i}=this.near,o=t.tags.length===0?[]:await this.#t.stamp(t.tags,Je(t).life);
await this.#t.put(e,this.#l(t,o,s));let a=i===this.near.version;this.near.drop(n),a&&this.near.admit(e,t,this.near.version)})}remove(e){return this.#a(e,async()=>{
await this.#t.remove(e),this.near.drop(e)})}invalidate(e){this.near.drop(e),this.#n.invalidated(e)}async replay(){if(this.backlog.isEmpty)return;let e=this.backlog.
take();for(this.#i++;e.length>0;)await Promise.all(e.splice(0,500).map(t=>this.remove(t)));this.#i--}releaseLeases(){for(let e of this.#s)e.release()}get#o(){return this.#e.
link.isUp&&this.#i===0}#a(e,t){let{link:n,track:s,deferred:i}=this.#e;this.near.drop(e);let o=(n.starting?.then(t)??t()).catch(()=>{this.#n.failed(),this.backlog.
add(e),i()});return s(o)}#c(e,t,n,s){let i=this.#r.read(t,n);if(!i)return;let{value:o,stamps:a}=i,c={value:o,tags:a.map(([h])=>h),staleAt:this.#e.link.localTime(
i.staleAt)},l=()=>(n&&this.near.admit(e,c,s),c);return a.length===0?l():this.#t.stillHold(a).then(h=>h?l():void 0)}#l(e,t,n){return{text:this.#r.write(e,t,n),...Je(
e)}}#h(e,t){let{lease:n,track:s}=this.#e,i=t.map(([u])=>u),a=setInterval(()=>Promise.all([this.#t.renew(e,n),this.#t.stamp(i,n)]).then(([u])=>u||c(),()=>{}),Math.
min(n/3,Fe)).unref(),c=()=>(clearInterval(a),this.#s.delete(h)),l=async(u,f)=>{let{version:k}=this.near,[m,d]=await Promise.all([this.#t.commit(e,f),this.#t.stamp(
i,f.life)]),p=k===this.near.version&&d.every(([,b],T)=>b===t[T][1]);m==="replaced"&&this.near.drop({kind:"key",key:e.key}),m!=="lost"&&p&&this.near.admit(e.key,
u,this.near.version)},h={commit:u=>{let f=this.#l(u,t,this.#r.writeValue(u.value));return c()&&s(l(u,f).catch(()=>this.#n.failed()))},release:()=>{c()&&s(this.#t.
release(e).catch(()=>{}))}};return this.#s.add(h),h}};function Je({staleAt:r,expiresAt:e}){if(r===void 0||e===void 0)return{fresh:Be,life:Be};let t=Date.now();return{
fresh:r-t,life:Math.max(e-t,1)}}import{createClient as ze}from"@redis/client";var ne={RESP:2,commandOptions:{timeout:0},maintNotifications:"disabled",clientSideCache:void 0,emitInvalidate:void 0};
function ge(r,e){return{disableOfflineQueue:!0,pingInterval:void 0,socket:{...r?.socket,socketTimeout:void 0,reconnectStrategy:!1,...e}}}function qe({url:r,client:e}){
if(r===void 0==(e===void 0))throw new TypeError("redisCaches needs either a url, such as 'redis://localhost:6379', or a client.");if(e===void 0){let i=()=>ze({url:r,
...ne,...ge(void 0)}),o;try{if(o={...ze({url:r,...ne}).options},r==="")throw new TypeError}catch{throw new TypeError("The url of redisCaches is not of the form \
redis[s]://[[user][:password]@]host[:port][/db].")}return ye(o,a=>Xe(i,a))}if(typeof e?.withCommandOptions!="function"||"getSentinelNode"in e||"totalClients"in e)
throw new TypeError("The client of redisCaches must come from createClient or createCluster of '@redis/client'.");if("masters"in e){let i=e,o=i._options,a={...o.
defaults,...ge(o.defaults,{socketTimeout:1e4})},c={...ne,defaults:a,useReplicas:!1,minimizeConnections:!1};return ye(o,l=>Nt(i.duplicate(c),l))}let t=e,n=t.options,
s=()=>t.duplicate({...ne,...ge(n)});return ye(n,i=>Xe(s,i))}function ye(r,e){let{socket:t,rootNodes:n,defaults:s}=r,i=[r,s,...n??[]].flatMap(a=>[a?.password,a?.
url&&/:([^:@/]+)@/.exec(a.url)?.[1]]).filter(a=>a!==void 0&&a!==""),o=t?.path??`${t?.host??"localhost"}:${t?.port??6379}`;return{label:n?"The Redis cluster":`Re\
dis at ${o}`,keyPrefix:String(r.keyPrefix??""),connection:e,redact:a=>i.reduce((c,l)=>c.replaceAll(l,"***"),a.replace(/, with args.*/s,""))}}function Xe(r,e){let t=r().
on("error",e),n=r().on("error",e),s=i=>t.sendCommand(i);return{isCluster:!1,async open(i,o){t.unref(),n.unref(),await Promise.all([t.connect(),n.connect().then(
()=>n.subscribe(i,o))])},send:(i,o)=>s(o),masters:()=>[s],destroy(){for(let i of[t,n])i.isOpen&&i.destroy()}}}function Nt(r,e){let t=!1;for(let n of["error","no\
de-error"])r.on(n,s=>t&&e(s));return r.on("node-ready",()=>{for(let n of[...r.masters,r.pubSubNode])n?.client?.unref()}),{isCluster:!0,async open(n,s){await r.connect(),
await r.subscribe(n,s),t=!0,r.pubSubNode?.client.once("end",()=>e(new Error("The subscription ended")))},send:(n,s)=>r.sendCommand(n,!1,s),masters:()=>r.masters.
map(n=>async s=>(await r.nodeClient(n)).sendCommand(s)),destroy:()=>r.destroy()}}function Lt(r){let{onError:e}=r,t=qe(r),n=t.keyPrefix+(r.prefix??"prewire").replace(/:$/,""),s=we(r.timeout??"500ms","timeout"),i=we(r.lease??"3s","lease"),o=we(
r.memoryTtl??"1m","memoryTtl"),a=new Map,c=new Set,l=new X(t,`${n}:invalidations`,s,{message(d){let p=Le(d);if(p)p.sender!==l.id&&a.get(p.cache)?.invalidate(p.target);else
for(let b of a.values())b.invalidate({kind:"all"})},up(){process.off("exit",f);for(let d of a.values())h(d.replay())},down(){for(let d of a.values())d.near.drop(
{kind:"all"})},fault:d=>G(e,d)});function h(d){let p=()=>c.delete(d);return c.add(d),d.then(p,p),d}function u(){l.isClosed?f():process.off("exit",f).on("exit",f)}
function f(){process.off("exit",f);for(let[d,{backlog:p}]of a){if(p.take().length===0)continue;let b=`Cache '${d}': evictions never reached Redis, so it may hol\
d old entries. Clear the cache.`;G(e,new Error(b))}}async function k(){for(let d of a.values())d.releaseLeases();await Promise.allSettled(c),l.close(),f()}let m={
link:l,prefix:n,lease:i,memoryTtl:o,track:h,deferred:u};try{return{...F(r,(p,b)=>new R(p,{ttl:b.ttl,onError:e},T=>{let w=new te(m,p,b,T);return a.set(p,w),w})),
close:k}}catch(d){throw l.close(),d}}function we(r,e){let t=x(r,`The ${e} of redisCaches`);if(t===0)throw new TypeError(`The ${e} of redisCaches must be more th\
an 0ms.`);return t}import{compileFunction as en}from"node:vm";var be={};ht(be,{CachedMethod:()=>oe,argumentsKey:()=>P,memoryCaches:()=>Ze,rejected:()=>_,resolved:()=>Te,tupleKey:()=>Y});var v=class{read;spoiled=!1;claimed=!1;#e=new Map;#n;#t;constructor(e){this.read=e;for(let{cache:t,key:n}of e.slots)t.loads.set(n,[...t.loads.get(n)??[],this])}hasTag(e,t){
let n=this.read.slots.flatMap(s=>s.cache===e?s.tags:[]);return t.some(s=>n.includes(s)||this.#n?.includes(s))}tagsEvicted(e){this.#n||(this.#t??=[]).push(...e)}get inDoubt(){
return this.#t!==void 0}found(e){this.#t?.some(t=>e.includes(t))&&(this.spoiled=!0),this.#t=void 0,this.#n=e}claim(e){if(this.read.slots.some(t=>t.cache.backend.
claim))return(async()=>{for(let t of this.read.slots){let{cache:n,key:s,tags:i,operation:o}=t,a={key:s,tags:i,accepts:o.accepts,sharedAs:this.#e.size?void 0:e},
c=await n.backend.claim?.(a);if(c&&"value"in c)return c;c&&this.#e.set(t,c)}this.claimed=!0})()}store(e,t){let{bean:n,args:s,slots:i}=this.read,a=(i.length===1?
[i[0].operation]:[...new Set(i.map(c=>c.operation))]).filter(c=>!c.vetoes(n,s,e));if(!this.spoiled)return E(i.map(c=>{let{operation:l,cache:h,key:u,tags:f}=c;if(!a.
includes(l))return;let k=h.entry(e,f,l.ttl,l.options.type?.writes,t),m=this.#e.get(c);return l.guard(h,"write",()=>m?m.commit(k):h.fill(u,k))}))}run(e,t,n){let s=(a,c)=>y(
this.store(a,c),()=>a),i=a=>(this.count("errors"),n(a));this.count("loads");let o;try{o=e()}catch(a){return i(a)}return g(o)?Promise.resolve(o).then(a=>s(a,t||void 0),
i):s(o)}count(e){for(let{cache:t}of this.read.slots)t.counts[e]++}end(){for(let e of this.#e.values())e.release();for(let{cache:e,key:t}of this.read.slots){let n=e.
loads.get(t)?.filter(s=>s!==this);n?.length?e.loads.set(t,n):e.loads.delete(t)}}during(e){let t;try{t=e()}finally{g(t)||this.end()}return g(t)?t.then(n=>(this.end(),
n),n=>{throw this.end(),n}):t}},se=class extends v{#e=!1;constructor(e){super(e),this.found([]),this.count("loads")}keep(e){return this.#e=!0,this.store(e),e}end(){
this.#e||this.count("errors"),super.end()}};function A(r,e=0,t){let n=r[e];if(!n)return{misses:e,fallback:t};let{operation:s,cache:i,key:o}=n,a=l=>{if(!l)return A(r,e+1,t);let h=l.staleAt??1/0,u=h===1/0?0:
Date.now();if(u<h+s.staleWhileRevalidate)return{misses:e,hit:l,stale:u>=h};let f=h+s.staleIfError;return A(r,e+1,t??(u<f?{entry:l,until:f}:void 0))},c=s.guard(i,
"read",()=>i.backend.get(o,s.accepts));return g(c)?c.then(a):a(c)}function C(r,e,t=1){for(let n=0;n<e.misses;n++)r[n].cache.counts.misses+=t;e.hit&&(r[e.misses].
cache.counts.hits+=t)}var re=class{options;ttl;staleWhileRevalidate;staleIfError;accepts;#e;#n;#t;constructor(e,t){let n=i=>t[i]===void 0?void 0:x(t[i],`The ${i} of ${e.label}`);if(this.
options=t,this.#e=e,this.#n=t.names.map(i=>this.#s(i)),this.#t=typeof t.tags=="function"?t.tags:V(t.tags??[],e.label),this.ttl=n("ttl"),this.staleWhileRevalidate=
n("staleWhileRevalidate")??0,this.staleIfError=n("staleIfError")??0,this.accepts=t.type&&le(t.type.reads),t.kind!=="Cacheable")return;let s=Math.max(this.staleWhileRevalidate,
this.staleIfError);for(let i of this.#n){if(s>0&&(this.ttl??i.ttl)===void 0)throw new Error(`${e.label} allows stale entries, but none gets stale. Give it or '${i.
name}' a ttl.`);i.addReader(s,t.type)}}get caches(){let{names:e,manager:t}=this.options;return e.length>0?this.#n:Array.from(t.getCacheNames(),n=>this.#s(n))}applies(e,t){
return!this.options.condition||!!this.options.condition.apply(e,t)}vetoes(e,t,n){return!!this.options.unless?.call(e,n,...t)}tags(e,t){return typeof this.#t=="f\
unction"?V(this.#t.apply(e,t),this.#e.label):this.#t}slots(e,t,n=this.tags(e,t)){let{key:s,keyGenerator:i}=this.options;return s?this.slotsFor(s.apply(e,t),n):i?
this.#r(i.generate(e,this.#e.name,t),n):this.#r(this.#e.unary?t[0]:P(t),n)}slotsFor(e,t){return this.#r(this.options.keyIsList?Y(e):e,t)}guard(e,t,n){let s=M(n,
i=>{e.failed(`${this.#e.label} could not ${t} an entry`,i)});return g(s)&&this.#i(e),s}#r(e,t){return this.caches.map(n=>({operation:this,cache:n,key:n.keys.of(
e,this.#e.label),tags:t}))}#s(e){let{manager:t}=this.options,n=t.getCache(e);if(typeof n?.hit!="function"||t.getCache(e)!==n)throw new TypeError(`${this.#e.label}\
 needs the cache '${e}'. The CacheManager's getCache must return a cache made by createCache, and the same one every time.`);return n.backend.remote&&this.#i(n),
n}#i(e){let{timing:t,label:n}=this.#e;if(!(t==="async"||t==="either"))throw new TypeError(`${n} is not async, so it cannot wait for the store of cache '${e.name}\
'. Make it async, or use a cache in memory.`)}};var Ut={brief:1e3,long:6e4},Gt=100,I=class extends v{owner;background;result;joined;lookedUp;calls=1;entered=!1;replaced=!1;attempt=0;constructor(e,t,n=!1){super(
e),this.owner=t,this.background=n}start(e){let t=this.during(e);return g(t)&&(this.result=t),t}},ie=class{#e;#n=0;constructor(e){this.#e=e}call(e,t){let n=this.#c(
e,!1);if(n)return n.lookedUp?C(e.slots,n.lookedUp):n.calls++,this.#l(n,e,t);let s=A(e.slots);if(!g(s)&&s.hit)return C(e.slots,s),this.#t(s,e,t);let i=new I(e,this);
return i.start(()=>y(s,o=>(i.lookedUp=o,i.found((o.hit??o.fallback?.entry)?.tags??[]),C(e.slots,o,i.calls),o.hit?this.#t(o,e,t):this.#s(i,t))))}#t(e,t,n){return e.
stale&&this.#o(t,n),this.#r(e.hit)}#r(e){return e.promised&&this.#e.timing!=="sync"?Promise.resolve(e.value):e.value}#s(e,t){let n=i=>{let o=e.lookedUp?.fallback;
if(!o||e.spoiled||Date.now()>=o.until)throw i;return e.read.slots[0].cache.report(`${this.#e.label} failed, so a stale entry was returned`,i),this.#r(o.entry)},
s=this.#c(e.read,!0);return s?this.#l(s,e.read,t).catch(n):this.#i(e,t,n)}#i(e,t,n){let{label:s,timing:i}=this.#e,o=()=>{if(i==="async"&&this.#n>=Gt)return Promise.
resolve().then(o);e.entered=!0,this.#n++;try{return t()}finally{e.entered=!1,this.#n--}};return y(e.claim(Qe(e.read)?s:void 0),a=>a?a.value:e.run(o,i!=="async",
n))}#o(e,t){let{cache:n,key:s}=e.slots[0];if(n.loads.get(s)?.some(a=>this.#a(a)&&a.background&&!a.spoiled))return;let i=new I(e,this,!0);i.found([]);let o=i.start(
()=>Promise.resolve().then(()=>this.#i(i,t,j)));M(()=>o,a=>n.report(`${this.#e.label} failed to refresh an entry in the background`,a))}#a(e){return e instanceof
I&&e.owner===this}#c(e,t){let{cache:n,key:s}=e.slots[0],i=n.loads.get(s);if(!i||!Qe(e)||this.#e.timing==="sync")return;let o=i.filter(a=>this.#a(a));if(!o.some(
a=>a.entered))return o.find(a=>a.result&&a.background===t&&!(a.spoiled||a.inDoubt||a.replaced)&&Vt(a.read,e)&&(!this.#e.reentrant||Kt(a.read,e)))}#l(e,t,n){let s=this.#e.
reentrant||_t(e.read,t)?"brief":"long";return(e.joined??={})[s]??=new Promise((i,o)=>{let a=setTimeout(()=>{e.replaced=!0;let c=new I(t,this);c.attempt=e.attempt+
1,c.lookedUp=e.lookedUp??{misses:t.slots.length},c.found([]);let l=()=>c.start(()=>this.#i(c,n,j));Promise.resolve(M(l,_)).then(i,o)},Ut[s]*2**e.attempt);s==="l\
ong"&&a.unref?.(),e.result.then(c=>(clearTimeout(a),i(c)),c=>(clearTimeout(a),o(c)))})}};function Qe(r){return r.slots.every(e=>e.operation.options.sync!==!1)}function Vt(r,e){
return r.slots.length===e.slots.length&&r.slots.every((t,n)=>t.operation===e.slots[n].operation&&Object.is(t.key,e.slots[n].key))}function Kt(r,e){let{cache:t,operation:n}=r.
slots[0];if(!n.options.key&&!n.options.keyGenerator)return!0;let s=(i,o)=>{try{return Object.is(i,o)||t.keys.of(i,"")===t.keys.of(o,"")}catch{return!0}};return r.
args.length===e.args.length&&r.args.every((i,o)=>s(i,e.args[o]))}function _t(r,e){return r.args.length!==e.args.length||r.args.some((t,n)=>typeof t!=typeof e.args[n])}var oe=class{#e;#n;#t;constructor(e,t){this.#e=e,this.#n=t.map(n=>new re(e,n)),this.#t=new ie(e)}get cache(){return this.#n[0].caches[0]}miss(e,t,n,s){return this.#t.
call(this.#r(e,t,n),s)}begin(e,t,n){let s=this.#r(e,t,n),i=A(s.slots);return C(s.slots,i),i.hit?i:new se(s)}call(e,t,n){let s=[],i=[],o=[],a=[];for(let h of this.#n){
if(!h.applies(e,t))continue;let{kind:u,beforeInvocation:f}=h.options;u==="Cacheable"?s.push(...h.slots(e,t)):u==="CachePut"?i.push(Dt(h,e,t)):(f?o:a).push(...Ht(
h,e,t))}let c=()=>i.length>0?this.#s({bean:e,args:t,slots:s},i,n):s.length>0?this.#t.call({bean:e,args:t,slots:s},n):n(),l=y(ke(o),c);return a.length===0?l:y(l,
h=>y(ke(a),()=>h))}#r(e,t,n){let s=this.#n[0];return{bean:e,args:t,slots:[{operation:s,cache:this.cache,key:n,tags:s.tags(e,t)}]}}#s(e,t,n){let s,i=()=>{let c=n();
return g(c)&&this.#e.timing!=="async"&&(s=!0),c},o=c=>{C(e.slots,c);let l=new v(e);return l.found([]),l.during(()=>y(l.claim(void 0),()=>l.run(i,this.#e.timing!==
"async",j)))},a=e.slots.length>0?y(A(e.slots),o):i();return y(a,c=>y(E(t.map(l=>l(c,s))),()=>c))}};function ke(r){return E(r.map(e=>e()))}function Dt(r,e,t){let{
keyFromResult:n,type:s}=r.options,i=r.tags(e,t),o=n?void 0:r.slots(e,t,i);return(a,c)=>{if(r.vetoes(e,t,a))return;let l=o??r.slotsFor(n.call(e,a,...t),i),h=({cache:u,
key:f})=>r.guard(u,"write",()=>u.overwrite(f,u.entry(a,i,r.ttl,s?.writes,c)));return E(l.map(h))}}function Ht(r,e,t){let{allEntries:n,tags:s,key:i}=r.options,o=(h,u)=>()=>r.
guard(h,"evict",()=>h.remove(u)),a=h=>()=>ke(r.caches.map(u=>o(u,h)));if(n)return[a({kind:"all"})];let c=s===void 0?[]:[a({kind:"tags",tags:r.tags(e,t)})],l=s===
void 0||i?r.slots(e,t,[]):[];return[...c,...l.map(h=>o(h.cache,{kind:"key",key:h.key}))]}function Ze(r={}){return F(r,(e,{max:t,ttl:n})=>new R(e,{ttl:n,onError:r.onError},s=>new O(e,t,s.overflowed)))}function et({method:r,signature:e},t,n=[]){if(e?.parameters.some(({nodes:o})=>{let a=o[0];return(a.kind==="union"?a.members:[0]).some(c=>o[c].kind==="function")}))
return!0;let i=new Set([r]);for(let{uses:o}of i)for(let a of o){if(a.kind==="lookup"&&n.length>0)return!0;if(a.kind==="member"){if(a.name===r.name&&a.receiver===
"this"||n.includes(a.name))return!0;for(let c of t)c.name===a.name&&i.add(c)}}return!1}import{createHash as Ft}from"node:crypto";function tt(r,e){switch(r.kind){case"union":case"tuple":return{...r,members:r.members.map(t=>e(t))};case"array":return{...r,element:e(r.element)};case"builtin":
return{...r,args:r.args.map(t=>e(t))};case"object":return{...r,fields:r.fields.map(t=>({...t,type:e(t.type)})),...r.index!==void 0&&{index:e(r.index)}};default:
return r}}function nt(r,e){let t=r.map(c=>Yt(r,c)),n=Bt(t),s=new Map,i=[],o=c=>(s.has(n[c])||s.set(n[c],i.push(t[c])-1),s.get(n[c]));o(e);let a=[];for(let c of i){
if(c.kind!=="union"){a.push(tt(c,o));continue}let l=c.members.toSorted((h,u)=>n[h]-n[u]).map(o);a.push({kind:"union",members:[...new Set(l)]})}return a}function Yt(r,e){
if(e.kind!=="union")return e;let t=new Set(e.members),n=new Map;for(let i of t){let o=r[i];if(o.kind==="unknown")return o;o.kind==="union"?o.members.forEach(a=>t.
add(a)):o.kind!=="never"&&n.set(JSON.stringify(o),i)}let s=[...n.values()];return s.length===2&&s.every(i=>r[i].kind==="boolean")?{kind:"boolean"}:s.length>1?{kind:"\
union",members:s}:s.length===1?r[s[0]]:{kind:"never"}}function Bt(r){let e=r.map(()=>0);for(let t=1;;){let n=r.map((i,o)=>{let a=i.kind==="union"?[...new Set(i.
members.map(c=>e[c]))].sort((c,l)=>c-l):tt(i,c=>e[c]);return JSON.stringify([e[o],a])}),s=new Map([...new Set(n)].sort().map((i,o)=>[i,o]));if(e=n.map(i=>s.get(
i)),s.size===t||s.size===r.length)return e;t=s.size}}function it(r,e){let t=[...new Set(st(r).map(s=>rt(r,s)))].sort(),n=[...e].flatMap(s=>s===r?[]:st(s).flatMap(i=>Wt(s,i,r)?rt(s,i):[]));return{writes:t.join("|"),
reads:[...new Set([...t,...n])].sort()}}function st(r){let e=r.nodes[0];return e.kind==="union"?e.members:[0]}function rt(r,e){let t=r.nodes.map(s=>{if(s.kind!==
"object")return s;let i=s.fields.toSorted((o,a)=>o.name<a.name?-1:1);return{...s,name:"",fields:i}}),n=nt(t,e).map(s=>{switch(s.kind){case"union":case"tuple":return[
s.kind,s.members];case"array":return[s.kind,s.element];case"builtin":return[s.name,s.args];case"object":return[s.kind,s.fields.map(({name:i,type:o,optional:a})=>[
i,o,a]),s.index];default:return[s.kind,"literal"in s?s.literal:void 0]}});return Ft("sha256").update(JSON.stringify(n)).digest("base64url").slice(0,10)}function Wt(r,e,t){
let n=new Map;function s(o,a){let c=`${o} ${a}`;return n.has(c)||n.set(c,!0).set(c,i(o,a)),n.get(c)}function i(o,a){let c=r.nodes[o],l=t.nodes[a];if(c.kind==="u\
nknown"||l.kind==="unknown"||c.kind==="never")return!0;if(c.kind==="union")return c.members.every(u=>s(u,a));if(l.kind==="union")return l.members.some(u=>s(o,u));
let h=(u,f)=>u.length===f.length&&u.every((k,m)=>s(k,f[m]));switch(l.kind){case"array":return c.kind==="tuple"?c.members.every(u=>s(u,l.element)):c.kind==="arra\
y"&&s(c.element,l.element);case"tuple":return c.kind==="tuple"&&h(c.members,l.members);case"builtin":return c.kind==="builtin"&&c.name===l.name&&h(c.args,l.args);case"\
object":return c.kind==="object"&&l.fields.every(({name:u,type:f,optional:k})=>{let m=c.fields.find(d=>d.name===u);return m?(k||!m.optional)&&s(m.type,f):k})&&(l.
index===void 0||c.index===void 0||s(c.index,l.index));default:return c.kind===l.kind&&(!("literal"in l)||"literal"in c&&c.literal===l.literal)}}return s(e,0)}var Jt={Cacheable:["key","condition","unless","ttl","staleWhileRevalidate","staleIfError","tags","sync"],CachePut:["key","keyFromResult","condition","unless","t\
tl","tags"],CacheEvict:["key","condition","allEntries","tags","beforeInvocation"]};function ot(r,e,t){let n=e.local(r.method.name.replace(/[^\w$]/g,"").replace(
/^(?=\d)/,"_")+"Caching"),s={advised:r,site:e,survey:t,method:n,args:`[${e.parameters.join(", ")}]`},i=r.operations.map(u=>Zt(s,u)),o=`const ${n} = new ${e.runtime(
"CachedMethod")}(${Qt(s)}, [${i.join(", ")}]);`,[a,...c]=r.operations,{setup:l,body:h}=a&&c.length===0&&zt(a)?Xt(s,a):{setup:[],body:[`return ${n}.call(this, ${s.
args}, () => ${e.invoke});`]};return{setup:[o,...l],body:Ee(r)==="async"?qt(e,h):h}}function zt(r){return r.kind==="Cacheable"&&r.names.length===1&&r.keyGenerator===
void 0}function Xt(r,{options:e}){let{advised:t,site:n,method:s,args:i}=r,o=n.local("cache"),a=n.local("key"),c=n.local("entry"),l=[`const ${o} = ${s}.cache;`],
h=[],u=($,ae,ce)=>{let K=n.local(`${$}Of`);return l.push(`const ${K} = ${n.option($,ae)} ?? (${ce});`),`${K}.call(${["this",...n.parameters].join(", ")})`},f=Ee(
t);e.condition&&h.push(`if (!${u("condition",e.condition,"() => true")}) return ${n.invoke};`);let k=$=>`${n.runtime("argumentsKey")}(${$})`,m=!e.key&&n.parameters.
length===2&&!n.parameters[1].startsWith("..."),d;if(m)d=n.parameters.join(", ");else if(e.key){let $=u("key",e.key,$e(n)?"(arg) => arg":`(...args) => ${k("args")}`);
d=at(e.key)?`${n.runtime("tupleKey")}(${$})`:$}else d=n.parameters.length===0?"undefined":$e(n)?n.parameters[0]:k(i);h.push(`const ${a} = ${o}.keys.${m?"ofPair":
"of"}(${d}, ${JSON.stringify(n.label)});`,`const ${c} = ${o}.hit(${a});`);let p=`${c}.value`,b=`${n.runtime("resolved")}(${p})`,T=f==="sync"?p:f==="async"?b:`${c}\
.promised ? ${b} : ${p}`;if(h.push(`if (${c} !== undefined) return ${T};`),f!=="sync"||e.staleWhileRevalidate||e.staleIfError)return{setup:l,body:[...h,`return ${s}\
.miss(this, ${i}, ${a}, () => ${n.invoke});`]};let w=n.local("load");return h.push(`const ${w} = ${s}.begin(this, ${i}, ${a});`,`if (${w}.hit) return ${w}.hit.v\
alue;`,`try { return ${w}.keep(${n.invoke}); } finally { ${w}.end(); }`),{setup:l,body:h}}function qt(r,e){let t=r.local("error"),n=s=>s.replace(/^return (.*);$/s,
(i,o)=>`return ${r.runtime("resolved")}(${o});`);return["try {",...e.map(s=>`  ${n(s)}`),`} catch (${t}) {`,`  return ${r.runtime("rejected")}(${t});`,"}"]}function Qt({
advised:r,site:e,survey:t}){let n=Ee(r),s=t?t.isReentrant(r):et(r,r.owner.methods);return ct({label:JSON.stringify(e.label),name:JSON.stringify(r.method.name),timing:JSON.
stringify(n),unary:$e(e)&&"true",reentrant:n!=="sync"&&s&&"true"})}function Zt({advised:r,site:e,survey:t},n){let{kind:s,names:i,options:o,manager:a,keyGenerator:c}=n,
l=Jt[s].map(f=>[f,o[f]&&e.option(f,o[f])]),h=s==="CachePut"&&o.keyFromResult||o.key,u=s==="CacheEvict"?void 0:t?t.writersOf(n):[];return ct({kind:JSON.stringify(
s),manager:a!==void 0&&e.bean(a),names:JSON.stringify([...new Set(i)]),keyGenerator:c!==void 0&&e.bean(c),...Object.fromEntries(l),keyIsList:h&&at(h)&&"true",type:u&&
r.signature&&JSON.stringify(it(r.signature.value,u))})}function Ee({signature:r,method:e}){if(e.timing==="async")return"async";let t=r?.timing??e.timing;return t===
"either"&&r?.value.nodes[0]?.kind==="unknown"?"unknown":t}function $e({parameters:r}){return r.length===1&&!r[0].startsWith("...")}function at(r){let e=r.kind===
"runtime"?r.returns?.nodes[0]:void 0;return e?.kind==="tuple"&&e.members.length>1}function ct(r){return`{ ${Object.entries(r).flatMap(([e,t])=>t?`${e}: ${t}`:[]).
join(", ")} }`}var Se=r=>(e,t={})=>({kind:r,names:[e].flat(),options:t}),Us=Se("Cacheable"),Gs=Se("CachePut"),Vs=Se("CacheEvict");function tn(r,e,t,n={}){let s=t.constructor.name===
"AsyncFunction",{timing:i=s?"async":"sync",value:o=[{kind:"string"}],name:a="find",callsItself:c}=n,l=n.parameters??Array.from({length:t.length},(w,$)=>`p${$}`),
h=[],u=w=>`values[${h.push(w)-1}]`,f=[e].flat().map(({kind:w,names:$,options:ae})=>({kind:w,names:$,manager:0,options:Object.fromEntries(Object.entries(ae).map(
([ce,K])=>[ce,{kind:"runtime",held:K}]))})),m={name:a,timing:i,uses:c?[{kind:"member",receiver:"this",name:a,how:"call"}]:[]},d={parameters:[],value:{text:"",nodes:o},
timing:i},p=0,b=ot({owner:{methods:[m]},method:m,operations:f,signature:d},{label:`Service.${a}`,parameters:l,invoke:`body.call(${["this",...l].join(", ")})`,runtime:w=>`\
runtime.${w}`,local:w=>`${w}${p++}`,bean:()=>"manager",option:(w,$)=>u($.held)}),T=`${b.setup.join(`
`)}
return function (${l}) {
${b.body.join(`
`)}
};`;return en(T,["runtime","manager","values","body"])(be,r,h,t)}export{tn as cached,Lt as redisCaches};
