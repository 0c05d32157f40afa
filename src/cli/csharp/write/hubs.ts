// Writes the declaration of a SignalR hub, for classpack/signalr.
import type { Context } from '../model/context';
import { type CsType, isAbstract, showType, simpleName } from '../model/program';
import { unionAttributes } from '../model/unions';
import { attributeOf, type Method, type Parameter, SourceError } from '../read/syntax';
import { type Code, code, docComment, propertyKey } from './code';
import { docOf, EXPORT } from './entities';
import type { Ports } from './ports';

type Side = 'server' | 'client';

const NOT_CALLABLE = ['OnConnectedAsync', 'OnDisconnectedAsync', 'Dispose', 'ToString', 'Equals', 'GetHashCode'];
const TASK = /^System\.(Void|Threading\.Tasks\.(Value)?Task)/;
const STREAM = /\.(IAsyncEnumerable|ChannelReader)`1$/;

/** `base` is the `Hub` or `Hub<T>` that it extends. */
export function hubDeclaration(hub: CsType, base: CsType, name: Code, context: Context, ports: Ports): Code {
  const { program, mapping, constants } = context;

  function methodsOf(side: Side, owners: readonly CsType[]): Code {
    const seen = new Map<string, Method>();
    const lines = owners.flatMap((owner) =>
      owner
        .declaration!.methods.filter((method) => isCallable(method, side))
        .map((method) => {
          const given = attributeOf(method, 'HubMethodName')?.args[0]?.value;
          const wireName = given ? String(constants.require(given, owner).value) : method.name;
          const twin = seen.get(wireName.toLowerCase()) ?? [...seen.values()].find((each) => overrides(each, method));
          if (twin && (overrides(twin, method) || signatureOf(twin) === signatureOf(method))) return '';
          if (twin)
            throw new SourceError(method.site, `${wireName} is overloaded. Give each overload a [HubMethodName]`);
          seen.set(wireName.toLowerCase(), method);
          const doc = docComment(docOf(method, owner, context), '    ');
          return `${doc}    ${propertyKey(wireName)}: ${context.attempt(() => describe(method, owner, side))},\n`;
        }),
    );
    return lines.some(Boolean) ? `  ${side}: {\n${lines.join('')}  },\n` : '';
  }

  function describe(method: Method, owner: CsType, side: Side): Code {
    const sent = (type: CsType): Code => ports.of(type, method.site).descriptor;
    const received = (type: CsType): Code => ports.of(type, method.site, untaggedOf(type, method)).descriptor;
    const [argumentOf, resultOf] = side === 'server' ? [sent, received] : [received, sent];
    const args = method.parameters.flatMap((parameter) => {
      const type = program.resolve(parameter.type, owner);
      if (type.id === 'System.Threading.CancellationToken' || (side === 'server' && isService(parameter, type)))
        return [];
      return side === 'server' && STREAM.test(type.id) ? code`upload(${sent(type.args[0]!)})` : argumentOf(type);
    });
    const returned = program.resolve(method.returns, owner);
    const result = TASK.test(returned.id) ? returned.args[0] : returned;
    const isStream = side === 'server' && result && STREAM.test(result.id);
    const parts = [
      args.length > 0 && `args: [${args.join(', ')}]`,
      result && (isStream ? `stream: ${resultOf(result.args[0]!)}` : `result: ${resultOf(result)}`),
    ].filter(Boolean);
    return parts.length > 0 ? `{ ${parts.join(', ')} }` : '{}';
  }

  /** SignalR writes a union without its tag. The mapping may have a descriptor for that, which acts as a formatter. */
  function untaggedOf(type: CsType, method: Method): CsType | undefined {
    if (unionAttributes(type, context).length === 0) return undefined;
    const formatter = { id: `${type.id}.untagged`, args: [] };
    if (mapping.entryOf(formatter)) return formatter;
    const name = simpleName(type);
    const cure = `Import an untagged() for "${name}.untagged" in the --map file, or if your server adds the tag, map that to "default" and connect with unionTags`;
    context.warn(method.site, `SignalR sends the union ${name} without its tag. ${cure}`);
    return undefined;
  }

  function isService(parameter: Parameter, type: CsType): boolean {
    const entry = mapping.entryOf(type);
    if (attributeOf(parameter, 'FromServices', 'FromKeyedServices') || entry?.kind === 'service') return true;
    // The server also injects any registered service, and only its start-up code knows which those are.
    if (entry || !(type.candidates || (isAbstract(type) && unionAttributes(type, context).length === 0))) return false;
    const cure = `If it is injected, put "${simpleName(type)}": "service" in the --map file. If not, say there what it is`;
    throw new SourceError(parameter.site, `cannot tell whether ${showType(type)} is data or a service. ${cure}`);
  }

  const [client] = base.args;
  const interfaces = client ? program.supertypesOf(client) : [];
  const missing = interfaces.find(({ declaration }) => !declaration);
  if (missing) {
    const reason = `cannot find ${showType(missing)}, which has the methods of ${showType(hub)}'s clients`;
    throw new SourceError(hub.declaration!.site, `${reason}. Add the file that declares it`);
  }
  const server = methodsOf('server', program.lineageOf(hub).slice(0, -1));
  const doc = docComment(docOf(hub.declaration!, hub, context));
  const sides = server + methodsOf('client', interfaces);
  return `${doc}${EXPORT}const ${name} = ${code`defineHub({${sides && '\n'}${sides}});\n`}`;
}

function isCallable({ name, modifiers, isGeneric }: Method, side: Side): boolean {
  if (isGeneric || modifiers.includes('static')) return false;
  return side === 'client' || (modifiers.includes('public') && !NOT_CALLABLE.includes(name));
}

function overrides(method: Method, other: Method): boolean {
  return (
    method.modifiers.includes('override') &&
    method.name === other.name &&
    method.parameters.length === other.parameters.length
  );
}

function signatureOf({ name, parameters }: Method): string {
  return `${name}(${parameters.map(({ type }) => type.text).join()})`;
}
