// Signatures only, from nanoFramework.M2Mqtt.

using System.Collections;
using System.Security.Cryptography.X509Certificates;
using nanoFramework.M2Mqtt.Messages;

namespace nanoFramework.M2Mqtt
{
    public enum MqttSslProtocols
    {
        TLSv1_2 = 4,
    }

    public interface IMqttClient
    {
        public delegate void MqttMsgPublishEventHandler(object sender, MqttMsgPublishEventArgs e);
        public delegate void MqttMsgPublishedEventHandler(object sender, MqttMsgPublishedEventArgs e);
        public delegate void MqttMsgSubscribedEventHandler(object sender, MqttMsgSubscribedEventArgs e);
    }

    public abstract class MqttSettings
    {
        public extern int InflightQueueSize { get; set; }
        public extern bool ValidateServerCertificate { get; set; }
    }

    public class MqttClient
    {
        public extern MqttClient(
            string brokerHostName,
            int brokerPort,
            bool secure,
            X509Certificate caCert,
            X509Certificate clientCert,
            MqttSslProtocols sslProtocol);
        public extern event IMqttClient.MqttMsgPublishedEventHandler MqttMsgPublished;
        public extern event IMqttClient.MqttMsgPublishEventHandler MqttMsgPublishReceived;
        public delegate void ConnectionOpenedEventHandler(object sender, ConnectionOpenedEventArgs e);
        public extern event ConnectionOpenedEventHandler ConnectionOpened;
        public extern event IMqttClient.MqttMsgSubscribedEventHandler MqttMsgSubscribed;
        public extern bool IsConnected { get; }
        public extern MqttSettings Settings { get; }
        public extern MqttReasonCode Connect(
            string clientId,
            string username,
            string password,
            bool willRetain,
            MqttQoSLevel willQosLevel,
            bool willFlag,
            string willTopic,
            string willMessage,
            bool cleanSession,
            ushort keepAlivePeriod);
        public extern void Disconnect();
        public extern void Dispose();
        public extern ushort Publish(
            string topic, byte[] message, string contentType, ArrayList userProperties, MqttQoSLevel qosLevel, bool retain);
        public extern ushort Subscribe(string[] topics, MqttQoSLevel[] qosLevels);
        public extern ushort Unsubscribe(string[] topics);
    }
}

namespace nanoFramework.M2Mqtt.Messages
{
    public enum MqttQoSLevel
    {
        AtLeastOnce = 1,
    }

    public enum MqttReasonCode
    {
        Success = 0,
    }

    public abstract class MqttMsgBase
    {
        public extern ushort MessageId { get; set; }
    }

    public class MqttMsgPuback : MqttMsgBase
    {
        public extern MqttMsgPuback();
    }

    public abstract class MqttMsgConnack
    {
        public extern MqttReasonCode ReturnCode { get; }
    }

    public abstract class ConnectionOpenedEventArgs
    {
        public extern MqttMsgConnack Message { get; }
    }

    public abstract class MqttMsgSubscribedEventArgs
    {
        public extern MqttQoSLevel[] GrantedQoSLevels { get; }
    }

    public abstract class MqttMsgPublishedEventArgs
    {
        public extern bool IsPublished { get; }
        public extern ushort MessageId { get; }
    }

    public abstract class MqttMsgPublishEventArgs
    {
        public extern bool DupFlag { get; }
        public extern byte[] Message { get; }
        public extern bool Retain { get; }
        public extern string Topic { get; }
    }
}
