export { type GrpcTransport, type GrpcTransportOptions, grpcTransport } from "./client.js";
export { addGrpcServices, type GrpcServer, type GrpcServerOptions, serveGrpc } from "./server.js";
